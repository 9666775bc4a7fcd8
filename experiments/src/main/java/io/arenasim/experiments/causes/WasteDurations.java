package io.arenasim.experiments.causes;

/** For how long a run has wasted at least so much, in a table that does not grow with the run. */
final class WasteDurations {
  /** Eight steps to each doubling. */
  private static final int STEP_BITS = 3;

  /** Waste up to this many steps less, about a sixth, counts as the same. */
  private static final int SAME_STEPS = 2;

  private final long[] nsByStep = new long[Long.SIZE << STEP_BITS];

  void add(long wasteBytes, long durationNs) {
    nsByStep[stepOf(wasteBytes)] += durationNs;
  }

  /** The time during which waste was about this much, or more. */
  long atLeastNs(long wasteBytes) {
    long ns = 0;
    for (int step = Math.max(0, stepOf(wasteBytes) - SAME_STEPS); step < nsByStep.length; step++) {
      ns += nsByStep[step];
    }
    return ns;
  }

  private static int stepOf(long bytes) {
    int doublings = Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.max(1, bytes)) - STEP_BITS;
    return doublings < 0 ? 0 : (doublings << STEP_BITS) + (int) (bytes >>> doublings);
  }
}
