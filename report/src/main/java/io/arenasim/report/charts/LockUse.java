package io.arenasim.report.charts;

import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.results.LockFigures;
import io.arenasim.experiments.results.RunDetails;
import java.util.Comparator;
import java.util.List;

/** Who used which lock, and how long it took, from {@code details.json}. */
final class LockUse {
  private static final int MAX_THREAD_COLUMNS = 64;
  private static final int MAX_ARENAS_LISTED = 1024;

  /** {@code threads} has the first and the last thread of each column. */
  record ByThread(
      List<long[]> threads, long arenasPerRow, List<long[]> acquisitions, List<long[]> waitNs) {}

  record ArenaLock(
      long arena,
      @Stored.Inline LockCounters.Totals totals,
      LockFigures.Times waitsNs,
      LockFigures.Times holdsNs) {
    static ArenaLock of(RunDetails.OfArena arena) {
      LockFigures lock = arena.lock();
      return new ArenaLock(
          arena.arena(), lock.totals(), lock.waitPercentilesNs(), lock.holdPercentilesNs());
    }
  }

  private LockUse() {}

  /** Acquisitions and waits by arena and thread. Neighbours share a row or column when many. */
  static ByThread byThread(List<RunDetails.OfThread> threads, long arenaCount) {
    Buckets rows = Buckets.of(arenaCount, LockHeat.MAX_ROWS);
    Buckets columns = Buckets.of(threads.size(), MAX_THREAD_COLUMNS);
    long[][] acquisitions = new long[rows.count()][columns.count()];
    long[][] waitNs = new long[rows.count()][columns.count()];
    long[][] firstAndLast = new long[columns.count()][2];
    for (int i = 0; i < threads.size(); i++) {
      int column = columns.indexOf(i);
      long thread = threads.get(i).thread();
      if (i % columns.width() == 0) {
        firstAndLast[column][0] = thread;
      }
      firstAndLast[column][1] = thread;
      for (RunDetails.ArenaLockUse use : threads.get(i).arenas()) {
        int row = rows.indexOf(use.arena());
        acquisitions[row][column] += use.acquisitions();
        waitNs[row][column] += use.waitNs();
      }
    }
    return new ByThread(
        List.of(firstAndLast), rows.width(), List.of(acquisitions), List.of(waitNs));
  }

  /** Each arena's totals and percentiles, the most waited for first. */
  static List<ArenaLock> byArena(List<RunDetails.OfArena> arenas) {
    return arenas.stream()
        .map(ArenaLock::of)
        .sorted(Comparator.comparingLong(lock -> -lock.totals().waitNs()))
        .limit(MAX_ARENAS_LISTED)
        .toList();
  }
}
