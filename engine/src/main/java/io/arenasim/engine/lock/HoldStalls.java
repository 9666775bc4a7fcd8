package io.arenasim.engine.lock;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/**
 * Now and then a hold lasts microseconds, as when an interrupt falls into it. An ordinary hold is
 * over before a rival reaches the kernel, so these few make many of the sleeps. A lock that one
 * thread has to itself is spared, since a thread's measured speed includes its interrupts.
 */
final class HoldStalls {
  private static final long MEAN_STALL_NS = 5_000;

  private final long gapNs;
  private final Jitter jitter;
  private long untilStallNs;
  private boolean isShared;

  HoldStalls(Machine machine, Jitter jitter) {
    this.gapNs = machine.ns(Cost.HOLD_STALL_GAP);
    this.jitter = jitter;
    this.untilStallNs = gapNs;
  }

  /** By how much this hold is lengthened, which is mostly nothing. */
  long during(long holdNs, boolean changesHands) {
    if (!isShared && !changesHands) {
      return 0;
    }
    untilStallNs -= holdNs;
    isShared = untilStallNs > 0;
    if (isShared) {
      return 0;
    }
    untilStallNs = jitter.skewed(gapNs);
    return jitter.skewed(MEAN_STALL_NS);
  }
}
