package io.arenasim.experiments.results;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.sampling.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arenas' rows of the metrics. Many arenas get theirs at only some samples, so that the file
 * does not grow with their number. A row counts all since the one before, so no total is lost.
 */
final class ArenaRows {
  private static final int ROWS_A_SAMPLE = 32;

  private @Nullable Snapshot previous;
  private long samplesSince;

  List<MetricsRow.ArenaSampled> at(Snapshot now, boolean isLast) {
    List<MetricsRow.ArenaSampled> rows = new ArrayList<>();
    if (++samplesSince * ROWS_A_SAMPLE >= now.arenas().size() || isLast) {
      for (int arena = 0; arena < now.arenas().size(); arena++) {
        rows.add(rowOf(now, arena));
      }
      previous = now;
      samplesSince = 0;
    }
    return rows;
  }

  private MetricsRow.ArenaSampled rowOf(Snapshot now, int arena) {
    ArenaActor.Sample sample = now.arenas().get(arena);
    LockCounters.Totals lock = sample.lock();
    LockCounters.Refusals refusals = sample.refusals();
    if (previous != null && arena < previous.arenas().size()) {
      lock = lock.minus(previous.arenas().get(arena).lock());
      refusals = refusals.minus(previous.arenas().get(arena).refusals());
    }
    return new MetricsRow.ArenaSampled(
        now.atNs(),
        now.atNs() - (previous == null ? 0 : previous.atNs()),
        arena,
        lock,
        refusals.sleeps(),
        refusals.failedTries(),
        sample.heap().systemBytes(),
        now.arenaLiveBytes()[arena],
        sample.residentBytes());
  }
}
