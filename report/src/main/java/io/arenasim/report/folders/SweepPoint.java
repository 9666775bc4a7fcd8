package io.arenasim.report.folders;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The runs of a sweep that differ only in their seed. */
public final class SweepPoint {
  public static final String ARENAS = "arenas";
  private static final String PEAK_RSS = "peak_rss_bytes";
  private static final String RUN_TIME = "virtual_ns";

  /** The columns that every sweep has. */
  static final List<String> METRICS =
      List.of(
          PEAK_RSS,
          RUN_TIME,
          ARENAS,
          "lock_wait_ns",
          "final_rss_bytes",
          "lock_contended",
          "system_calls",
          "page_faults");

  /** Those that sweeps of the first release lack. */
  static final List<String> LATER_METRICS =
      List.of("futex_sleeps", "lock_tries_failed", "time_error_percent");

  /** A point as the page gets it. Each metric is its least, median and most over the seeds. */
  public record Figures(
      List<Integer> at, boolean front, boolean killed, Map<String, List<Long>> metrics) {}

  private final List<Integer> place;
  private final Map<String, LongArrayList> metrics = new LinkedHashMap<>();
  private boolean isSorted;
  private boolean isCutShort;
  private boolean isOnFront;

  /**
   * @param place for each varied key, the index of its value
   */
  SweepPoint(List<Integer> place) {
    this.place = place;
  }

  /** Marks the points that no other beats in both peak RSS and run time. */
  public static void markFront(List<SweepPoint> points) {
    List<SweepPoint> fastestFirst =
        points.stream()
            .filter(point -> !point.isCutShort)
            .sorted(
                Comparator.<SweepPoint>comparingLong(point -> point.median(RUN_TIME))
                    .thenComparingLong(point -> point.median(PEAK_RSS)))
            .toList();
    SweepPoint leanest = null;
    for (SweepPoint point : fastestFirst) {
      if (leanest == null || point.median(PEAK_RSS) < leanest.median(PEAK_RSS)) {
        leanest = point;
      }
      point.isOnFront =
          point.median(PEAK_RSS) == leanest.median(PEAK_RSS)
              && point.median(RUN_TIME) == leanest.median(RUN_TIME);
    }
  }

  void add(String metric, long value) {
    metrics.computeIfAbsent(metric, unused -> new LongArrayList(1)).add(value);
    isSorted = false;
  }

  /** A run that was killed looks lean and fast, and is neither. */
  void markCutShort() {
    isCutShort = true;
  }

  public List<Integer> place() {
    return place;
  }

  public boolean isOnFront() {
    return isOnFront;
  }

  /** The lower of two middle values, so that it is always a figure that a run had. */
  public long median(String metric) {
    if (!isSorted) {
      metrics.values().forEach(values -> values.sort(null));
      isSorted = true;
    }
    LongArrayList values = requireNonNull(metrics.get(metric), metric);
    return values.getLong((values.size() - 1) / 2);
  }

  public Figures figures() {
    Map<String, List<Long>> spreads = new LinkedHashMap<>();
    metrics.forEach(
        (metric, values) -> {
          long median = median(metric);
          spreads.put(metric, List.of(values.getLong(0), median, values.topLong()));
        });
    return new Figures(place, isOnFront, isCutShort, spreads);
  }
}
