package io.arenasim.report.charts;

import io.arenasim.experiments.results.Json;
import io.arenasim.report.folders.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Who used which lock, and how long it took, from {@code details.json}. */
final class LockUse {
  private static final int MAX_THREAD_COLUMNS = 64;
  private static final int MAX_ARENAS_LISTED = 1024;
  private static final List<String> TOTALS =
      List.of("arena", "acquisitions", "contended", "wait_ns", "hold_ns");
  private static final List<String> PERCENTILES = List.of("p50", "p90", "p99", "p999", "max");

  private LockUse() {}

  /** Acquisitions and waits by arena and thread. Neighbours share a row or column when many. */
  static Map<String, Object> byThread(List<Fields> threads, long arenaCount) {
    Buckets rows = Buckets.of(arenaCount, LockHeat.MAX_ROWS);
    Buckets columns = Buckets.of(threads.size(), MAX_THREAD_COLUMNS);
    long[][] acquisitions = new long[rows.count()][columns.count()];
    long[][] waitNs = new long[rows.count()][columns.count()];
    long[][] firstAndLast = new long[columns.count()][2];
    for (int i = 0; i < threads.size(); i++) {
      int column = columns.indexOf(i);
      long thread = threads.get(i).count("thread");
      if (i % columns.width() == 0) {
        firstAndLast[column][0] = thread;
      }
      firstAndLast[column][1] = thread;
      for (Fields use : threads.get(i).objects("arenas")) {
        int row = rows.indexOf(use.count("arena"));
        acquisitions[row][column] += use.count("acquisitions");
        waitNs[row][column] += use.count("wait_ns");
      }
    }
    return Json.object(
        "threads", List.of(firstAndLast),
        "arenas_per_row", rows.width(),
        "acquisitions", List.of(acquisitions),
        "wait_ns", List.of(waitNs));
  }

  /** Each arena's totals and percentiles, the most waited for first. */
  static List<Map<String, Object>> byArena(List<Fields> arenas) {
    List<Fields> sorted = new ArrayList<>(arenas);
    sorted.sort((one, other) -> Long.compare(other.count("wait_ns"), one.count("wait_ns")));
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Fields arena : sorted.subList(0, Math.min(sorted.size(), MAX_ARENAS_LISTED))) {
      Map<String, Object> row = arena.numbers(TOTALS);
      row.put("waits_ns", arena.object("wait_percentiles_ns").numbers(PERCENTILES));
      row.put("holds_ns", arena.object("hold_percentiles_ns").numbers(PERCENTILES));
      rows.add(row);
    }
    return rows;
  }
}
