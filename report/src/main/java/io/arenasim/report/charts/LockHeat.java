package io.arenasim.report.charts;

import io.arenasim.experiments.results.Json;
import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.MetricsReader;
import java.util.List;
import java.util.Map;

/** Lock waits and holds by arena and time. Many arenas share a row. */
final class LockHeat implements MetricsReader {
  static final int MAX_ROWS = 64;
  private static final int MAX_COLUMNS = 80;

  private final Buckets arenas;
  private final Buckets times;
  private final long[][] waitNs;
  private final long[][] holdNs;

  LockHeat(long arenaCount, long endNs) {
    arenas = Buckets.of(arenaCount, MAX_ROWS);
    times = Buckets.of(endNs, MAX_COLUMNS);
    waitNs = new long[arenas.count()][times.count()];
    holdNs = new long[arenas.count()][times.count()];
  }

  @Override
  public void read(String type, Fields row) {
    if (type.equals("arena")) {
      int arena = arenas.indexOf(row.count("arena"));
      long toNs = row.count("t_ns");
      long fromNs = Math.max(0, toNs - Math.max(1, row.number("interval_ns")));
      spread(row.count("wait_ns"), fromNs, toNs, waitNs[arena]);
      spread(row.count("hold_ns"), fromNs, toNs, holdNs[arena]);
    }
  }

  Map<String, Object> grid() {
    return Json.object(
        "arenas_per_row", arenas.width(),
        "column_ns", times.width(),
        "wait_ns", List.of(waitNs),
        "hold_ns", List.of(holdNs));
  }

  /** Samples and columns differ in length; sharing each out by overlap avoids false stripes. */
  private void spread(long amountNs, long fromNs, long toNs, long[] columns) {
    int last = times.indexOf(Math.max(0, toNs - 1));
    long givenNs = 0;
    for (int column = times.indexOf(fromNs); column < last; column++) {
      double share = (double) ((column + 1) * times.width() - fromNs) / (double) (toNs - fromNs);
      long dueNs = Math.round(share * (double) amountNs);
      columns[column] += dueNs - givenNs;
      givenNs = dueNs;
    }
    columns[last] += amountNs - givenNs;
  }
}
