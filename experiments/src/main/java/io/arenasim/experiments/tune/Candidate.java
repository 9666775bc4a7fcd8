package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.results.Summary;

/**
 * One simulated run of the workload.
 *
 * @param tunables all that were in force, the baseline's included
 * @param summary as in {@code summary.json}
 */
public record Candidate(Tunables tunables, Summary summary) {
  public long peakRssBytes() {
    return summary.peakRssBytes();
  }

  public long finalRssBytes() {
    return summary.finalRssBytes();
  }

  public long virtualNs() {
    return summary.virtualNs();
  }

  /** How much longer this took than {@code baseline}; negative if it was faster. */
  public double slowdownPercent(Candidate baseline) {
    return 100.0
        * (double) (virtualNs() - baseline.virtualNs())
        / (double) Math.max(1, baseline.virtualNs());
  }

  /** Zero unless the workload is a recording. */
  public long recordedPeakRssBytes() {
    return summary.recordedPeakRssBytes();
  }

  boolean isAcceptable(Candidate baseline, double maxSlowdownPercent) {
    return slowdownPercent(baseline) <= maxSlowdownPercent && !failsMoreThan(baseline);
  }

  /** Under an rlimit, a setting can lower RSS merely by making allocations fail. */
  boolean failsMoreThan(Candidate baseline) {
    return summary.failedCalls() > baseline.summary.failedCalls();
  }
}
