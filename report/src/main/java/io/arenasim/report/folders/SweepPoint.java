package io.arenasim.report.folders;

import io.arenasim.experiments.results.Json;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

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

  public Map<String, Object> toJson() {
    Map<String, Object> point = Json.object("at", place, "front", isOnFront, "killed", isCutShort);
    for (int metric = 0; metric < metrics.length; metric++) {
      LongSummaryStatistics spread = metrics[metric];
      double mean = Math.round(spread.getAverage() * 10) / 10.0;
      point.put(METRICS.get(metric), List.of(spread.getMin(), mean, spread.getMax()));
    }
    return point;
  }

  private double mean(int metric) {
    return metrics[metric].getAverage();
  }
}
