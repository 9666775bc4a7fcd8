package io.arenasim.report.charts;

import io.arenasim.experiments.results.MetricsRow;
import java.util.List;
import java.util.function.Consumer;

/** Lock waits and holds by arena and time. Many arenas share a row. */
final class LockHeat implements Consumer<MetricsRow> {
  static final int MAX_ROWS = 64;
  private static final int MAX_COLUMNS = 80;

  record Grid(long arenasPerRow, long columnNs, List<long[]> waitNs, List<long[]> holdNs) {}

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
  public void accept(MetricsRow row) {
    if (row instanceof MetricsRow.ArenaSampled sample) {
      int arena = arenas.indexOf(sample.arena());
      long toNs = sample.atNs();
      long fromNs = Math.max(0, toNs - Math.max(1, sample.intervalNs()));
      spread(sample.lock().waitNs(), fromNs, toNs, waitNs[arena]);
      spread(sample.lock().holdNs(), fromNs, toNs, holdNs[arena]);
    }
  }

  Grid grid() {
    return new Grid(arenas.width(), times.width(), List.of(waitNs), List.of(holdNs));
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
