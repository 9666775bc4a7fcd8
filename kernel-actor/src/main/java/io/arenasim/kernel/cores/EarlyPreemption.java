package io.arenasim.kernel.cores;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/**
 * Which woken threads preempt although their queue's rule says that they wait. After an interrupted
 * holder has sent all the others to sleep, real ones mostly do. One that waits leaves a core idle
 * until the next tick, so the time of a crowded run depends steeply on this share.
 */
final class EarlyPreemption {
  /** How many wakes it takes to get over an interrupted hold. */
  private static final int WAKES_AFTER_INTERRUPT = 8;

  private final long percent;
  private final long spanNs;
  private long untilNs;

  /** They take turns: by chance, one seed would say less about the usual run. */
  private long duePercent;

  EarlyPreemption(Machine machine) {
    percent = machine.get(Cost.WAKE_PREEMPT);
    spanNs = WAKES_AFTER_INTERRUPT * machine.ns(Cost.QUICK_WAKE_LATENCY);
  }

  void onInterrupt(long nowNs) {
    untilNs = nowNs + spanNs;
  }

  /** For a thread that would otherwise wait in a queue while another core is idle. */
  boolean happens(long nowNs) {
    if (nowNs >= untilNs) {
      return false;
    }
    duePercent += percent;
    boolean isDue = duePercent >= 100;
    duePercent %= 100;
    return isDue;
  }
}
