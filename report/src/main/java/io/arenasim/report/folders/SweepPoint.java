package io.arenasim.report.folders;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;

/** The runs of a sweep that differ only in their seed. */
public final class SweepPoint {
  static final List<String> METRICS =
      List.of(
          "peak_rss_bytes",
          "virtual_ns",
          "arenas",
          "lock_wait_ns",
          "final_rss_bytes",
          "lock_contended",
          "system_calls",
          "page_faults");
  private static final int PEAK_RSS = 0;
  private static final int RUN_TIME = 1;

  /** A point as the page gets it. Each metric is its least, mean and most over the seeds. */
  public record Figures(
      List<Integer> at,
      boolean front,
      boolean killed,
      List<Number> peakRssBytes,
      List<Number> virtualNs,
      List<Number> arenas,
      List<Number> lockWaitNs,
      List<Number> finalRssBytes,
      List<Number> lockContended,
      List<Number> systemCalls,
      List<Number> pageFaults) {}

  private final List<Integer> place;
  private final LongSummaryStatistics[] metrics = new LongSummaryStatistics[METRICS.size()];
  private boolean isCutShort;
  private boolean isOnFront;

  /**
   * @param place for each varied key, the index of its value
   */
  SweepPoint(List<Integer> place) {
    this.place = place;
    Arrays.setAll(metrics, unused -> new LongSummaryStatistics());
  }

  /** Marks the points that no other beats in both peak RSS and run time. */
  public static void markFront(List<SweepPoint> points) {
    List<SweepPoint> fastestFirst =
        points.stream()
            .filter(point -> !point.isCutShort)
            .sorted(
                Comparator.<SweepPoint>comparingDouble(point -> point.mean(RUN_TIME))
                    .thenComparingDouble(point -> point.mean(PEAK_RSS)))
            .toList();
    SweepPoint leanest = null;
    for (SweepPoint point : fastestFirst) {
      if (leanest == null || point.mean(PEAK_RSS) < leanest.mean(PEAK_RSS)) {
        leanest = point;
      }
      point.isOnFront =
          point.mean(PEAK_RSS) == leanest.mean(PEAK_RSS)
              && point.mean(RUN_TIME) == leanest.mean(RUN_TIME);
    }
  }

  /**
   * @param values one run's, in the order of {@link #METRICS}
   * @param wasKilled a run that was killed looks lean and fast, and is neither
   */
  void add(long[] values, boolean wasKilled) {
    for (int metric = 0; metric < values.length; metric++) {
      metrics[metric].accept(values[metric]);
    }
    isCutShort |= wasKilled;
  }

  public boolean isOnFront() {
    return isOnFront;
  }

  public Figures figures() {
    return new Figures(
        place,
        isOnFront,
        isCutShort,
        spreadOf("peak_rss_bytes"),
        spreadOf("virtual_ns"),
        spreadOf("arenas"),
        spreadOf("lock_wait_ns"),
        spreadOf("final_rss_bytes"),
        spreadOf("lock_contended"),
        spreadOf("system_calls"),
        spreadOf("page_faults"));
  }

  private List<Number> spreadOf(String metric) {
    LongSummaryStatistics spread = metrics[METRICS.indexOf(metric)];
    return List.of(spread.getMin(), Math.round(spread.getAverage() * 10) / 10.0, spread.getMax());
  }

  private double mean(int metric) {
    return metrics[metric].getAverage();
  }
}
