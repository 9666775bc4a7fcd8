package io.arenasim.experiments.sampling;

/** When to take the next snapshot. A run's length is not known ahead, so intervals grow with it. */
public final class SampleClock {
  private static final long SHORTEST_NS = 20_000;
  private static final long SAMPLES_PER_ELAPSED = 100;
  private static final long SAMPLES_PER_PROJECTED = 200;
  private static final long STEEPEST_RAMP = 4;

  private final long fixedNs;
  private final long expectedCalls;

  public SampleClock(long fixedNs, long expectedCalls) {
    this.fixedNs = fixedNs;
    this.expectedCalls = expectedCalls;
  }

  /**
   * @param dueNs when a thread is next due; the idle intervals before that make one sample
   */
  public long after(long lastNs, long calls, long dueNs) {
    long intervalNs = fixedNs > 0 ? fixedNs : automaticNs(lastNs, calls);
    return lastNs + Math.max(1, (dueNs - lastNs) / intervalNs) * intervalNs;
  }

  private long automaticNs(long elapsedNs, long calls) {
    long intervalNs = elapsedNs / SAMPLES_PER_ELAPSED;
    if (calls > 0) {
      long share =
          Math.max(STEEPEST_RAMP, SAMPLES_PER_PROJECTED * calls / Math.max(1, expectedCalls));
      intervalNs = Math.max(intervalNs, elapsedNs / share);
    }
    return Math.max(SHORTEST_NS, intervalNs);
  }
}
