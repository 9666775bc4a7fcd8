package io.arenasim.kernel.cores;

import io.arenasim.engine.time.Turn;

/**
 * The scheduler's answer to a thread that wants a core, or wants to keep one.
 *
 * @param dueSinceNs since when a rival is {@link Rivals#DUE}, or {@link Turn#NEVER}
 * @param interruptedCore one that is interrupted for this thread, because it has halted or the
 *     thread preempts there; else {@link CoreScheduler#NO_CORE}
 */
public record Grant(int core, Rivals rivals, long dueSinceNs, int interruptedCore) {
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
    return of(core, Rivals.NONE);
  }

  /** What it gets while no rival is due. */
  public static Grant of(int core, Rivals rivals) {
    return new Grant(core, rivals, Turn.NEVER, CoreScheduler.NO_CORE);
  }

  /** The thread is queued at this core, and will preempt the one that runs there. */
  static Grant preempting(int core) {
    return new Grant(CoreScheduler.NO_CORE, Rivals.NONE, Turn.NEVER, core);
  }

  /** Whether the core must first be started again; only a crowded machine says so. */
  public boolean hasHalted() {
    return !isQueued() && interruptedCore == core;
  }

  public boolean isQueued() {
    return core == CoreScheduler.NO_CORE;
  }
}
