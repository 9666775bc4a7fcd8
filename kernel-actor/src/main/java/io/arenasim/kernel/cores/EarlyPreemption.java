package io.arenasim.kernel.cores;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/**
 * Which woken threads preempt although their queue's rule says that they wait. Real ones mostly do
 * if they share their core with one thread, and seldom with more. One that waits leaves a core idle
 * until the next tick, so the time of a crowded run depends steeply on this share.
 */
final class EarlyPreemption {
  private final long permille;

  /** They take turns: by chance, one seed would say less about the usual run. */
  private long duePermille;

  EarlyPreemption(Machine machine) {
    permille = 10 * machine.get(Cost.WAKE_PREEMPT);
  }

  /**
   * For a thread that would otherwise wait in a queue while another core is idle.
   *
   * @param others the threads that run or queue at its core, or left it to sleep on a futex
   */
  boolean happens(int others) {
    duePermille += permille / others / others;
    boolean isDue = duePermille >= 1000;
    duePermille %= 1000;
    return isDue;
  }
}
