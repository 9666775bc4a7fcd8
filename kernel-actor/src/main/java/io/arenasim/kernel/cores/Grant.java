package io.arenasim.kernel.cores;

/**
 * The scheduler's answer to a thread that wants a core, or wants to keep one.
 *
 * @param hasHalted whether the core must first be started again; only a crowded machine says so
 */
public record Grant(int core, Rivals rivals, boolean hasHalted) {
  /** The thread is queued, and will be woken when it has a core. */
  static final Grant QUEUED = of(CoreScheduler.NO_CORE);

  /** Who else may want the core. */
  public enum Rivals {
    /** There is a core for each thread, and no sleeper will come back to this one. */
    NONE,
    /** Others may, but none can take it before the next tick. */
    AT_TICK,
    /** One that sleeps on a futex may wake and preempt. */
    ASLEEP,
    /** One is to preempt, as soon as the thread can be interrupted. */
    DUE
  }

  /** What a thread gets when it has a core to itself. */
  public static Grant of(int core) {
    return new Grant(core, Rivals.NONE, false);
  }

  public boolean isQueued() {
    return core == CoreScheduler.NO_CORE;
  }
}
