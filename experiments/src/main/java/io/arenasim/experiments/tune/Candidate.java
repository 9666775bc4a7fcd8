package io.arenasim.experiments.tune;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.settings.Tunables;
import java.util.Map;

/**
 * One simulated run of the workload.
 *
 * @param tunables all that were in force, the baseline's included
 * @param summary as in {@code summary.json}
 */
public record Candidate(Tunables tunables, Map<String, Object> summary) {
  public long peakRssBytes() {
    return number("peak_rss_bytes");
  }

  public long finalRssBytes() {
    return number("final_rss_bytes");
  }

  public long virtualNs() {
    return number("virtual_ns");
  }

  /** How much longer this took than {@code baseline}; negative if it was faster. */
  public double slowdownPercent(Candidate baseline) {
    return 100.0
        * (double) (virtualNs() - baseline.virtualNs())
        / (double) Math.max(1, baseline.virtualNs());
  }

  /** Zero unless the workload is a recording. */
  public long recordedPeakRssBytes() {
    return number("recorded_peak_rss_bytes");
  }

  boolean isAcceptable(Candidate baseline, double maxSlowdownPercent) {
    return slowdownPercent(baseline) <= maxSlowdownPercent && !failsMoreThan(baseline);
  }

  /** Under an rlimit, a setting can lower RSS merely by making allocations fail. */
  boolean failsMoreThan(Candidate baseline) {
    return number("failed_calls") > baseline.number("failed_calls");
  }

  long number(String key) {
    return ((Number) requireNonNull(summary.get(key), key)).longValue();
  }
}
