package io.arenasim.threads;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.KernelActor;
import io.arenasim.kernel.cores.CoreScheduler;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/** A thread's hold on a core, and on any lock that it had when its time slice ran out. */
final class CoreLease {
  /** On two cores, Linux lets a thread run for 1.4 ms before a tick of 4 ms may end its slice. */
  private static final int LEAST_SLICE_PERCENT = 35;

  /**
   * A thread that has not had to queue for this many slices takes it that nobody wants its core.
   */
  private static final int SHARING_SLICES = 8;

  private final int thread;
  private final Transport transport;
  private final VirtualClock clock;
  private final Jitter jitter;
  private final Machine machine;
  private final long sliceNs;
  private int core = CoreScheduler.NO_CORE;
  private boolean isHeld;
  private long endNs;
  private long dueNs;
  private long sharesUntilNs;
  private int keptLock = ArenaList.NONE;

  CoreLease(int thread, Machine machine, Transport transport, VirtualClock clock, Jitter jitter) {
    this.thread = thread;
    this.transport = transport;
    this.clock = clock;
    this.jitter = jitter;
    this.machine = machine;
    this.sliceNs = machine.ns(Cost.TIME_SLICE);
  }

  int core() {
    return core;
  }

  /** When the thread must {@link #renew} it. */
  long dueNs() {
    return dueNs;
  }

  boolean isHeld() {
    return isHeld;
  }

  /** Whether the thread has lately had to queue for a core. */
  boolean isShared() {
    return clock.nowNs() < sharesUntilNs;
  }

  /** False if the thread must queue; the kernel then wakes it. */
  boolean acquire() {
    return take(
        transport.ask(Address.KERNEL, new KernelActor.AcquireCore(thread, core, clock.nowNs())));
  }

  /** At the end of a slice, or after a wake. False if another thread has the core now. */
  boolean renew() {
    long nowNs = clock.nowNs();
    if (nowNs >= endNs) {
      return take(transport.ask(Address.KERNEL, new KernelActor.RenewCore(thread, core, nowNs)));
    }
    dueNs = endNs;
    return transport.ask(Address.KERNEL, new KernelActor.OfferCore(thread, core, nowNs)) || queue();
  }

  /** The thread has called {@code futex_wake}, and whoever wakes from that may take its core. */
  void onFutexWake() {
    if (isShared()) {
      dueNs = Math.min(dueNs, clock.nowNs() + machine.ns(Cost.QUICK_WAKE_LATENCY));
    }
  }

  /**
   * The thread has signalled another at a queue or the like. Linux puts that one on this core as
   * often as not, and then it may take over before this thread makes another call.
   */
  void onSignal(long wokenAtNs) {
    clock.spend(jitter.around(machine.ns(Cost.FUTEX_WAKE)));
    if (isShared() && jitter.below(2) == 0) {
      clock.waitUntil(wokenAtNs + 1);
      dueNs = Math.min(dueNs, clock.nowNs());
    }
  }

  void release() {
    releaseAs(FutexMutex.NOBODY);
  }

  void releaseForFutex() {
    releaseAs(thread);
  }

  private void releaseAs(int sleeper) {
    transport.ask(Address.KERNEL, new KernelActor.ReleaseCore(core, clock.nowNs(), sleeper));
    isHeld = false;
  }

  /** If the slice ended during this hold, the lock stays taken until the thread runs again. */
  void keepIfCutShort(LockHold hold) {
    if (hold.lockedNs() <= endNs && endNs < hold.releasedNs()) {
      keptLock = hold.arena();
      transport.ask(Address.arena(keptLock), new ArenaActor.KeepLock(thread));
    }
  }

  private boolean take(CoreScheduler.Grant grant) {
    if (grant.core() == CoreScheduler.NO_CORE) {
      return queue();
    }
    isHeld = true;
    core = grant.core();
    if (grant.hasHalted() && isShared()) {
      // The lock could not know, and has counted on a core that others keep running.
      clock.spend(Math.max(0, machine.ns(Cost.WAKE_LATENCY) - machine.ns(Cost.QUICK_WAKE_LATENCY)));
    }
    endNs = grant.isClaimed() ? claimDueNs() : sliceEndNs();
    dueNs = endNs;
    if (keptLock != ArenaList.NONE) {
      transport.ask(Address.arena(keptLock), new ArenaActor.ReleaseLock(thread, clock.nowNs()));
      keptLock = ArenaList.NONE;
    }
    return true;
  }

  /** The sleeper's wake was under way while the core changed hands. */
  private long claimDueNs() {
    return clock.nowNs() + 1 + jitter.around(machine.ns(Cost.QUICK_WAKE_LATENCY) / 2);
  }

  private boolean queue() {
    isHeld = false;
    sharesUntilNs = clock.nowNs() + SHARING_SLICES * sliceNs;
    return false;
  }

  /**
   * Only a timer tick ends a slice, so one that begins between two ticks is shorter or longer. The
   * cores tick a little apart, lest the threads that they start run in step.
   */
  private long sliceEndNs() {
    long earliestNs = clock.nowNs() + sliceNs * LEAST_SLICE_PERCENT / 100 + 1;
    return earliestNs + Math.floorMod(core * machine.ns(Cost.THREAD_START) - earliestNs, sliceNs);
  }
}
