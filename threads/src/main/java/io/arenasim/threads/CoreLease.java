package io.arenasim.threads;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.CoreScheduler;
import io.arenasim.kernel.KernelActor;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/** A thread's hold on a core, and on any lock that it had when its time slice ran out. */
final class CoreLease {
  /** On two cores, Linux lets a thread run for 1.4 ms before a tick of 4 ms may end its slice. */
  private static final int LEAST_SLICE_PERCENT = 35;

  private final int thread;
  private final Transport transport;
  private final VirtualClock clock;
  private final long sliceNs;
  private final long wakeNs;
  private final long tickSkewNs;
  private int core = CoreScheduler.NO_CORE;
  private boolean isHeld;
  private long endNs;
  private int keptLock = ArenaList.NONE;

  CoreLease(int thread, Machine machine, Transport transport, VirtualClock clock) {
    this.thread = thread;
    this.transport = transport;
    this.clock = clock;
    this.sliceNs = machine.ns(Cost.TIME_SLICE);
    this.wakeNs = machine.ns(Cost.WAKE_LATENCY);
    this.tickSkewNs = machine.ns(Cost.THREAD_START);
  }

  int core() {
    return core;
  }

  long endNs() {
    return endNs;
  }

  boolean isHeld() {
    return isHeld;
  }

  /** False if the thread must queue; the kernel then wakes it. */
  boolean acquire() {
    return take(transport.ask(Address.KERNEL, new KernelActor.AcquireCore(thread, core)));
  }

  /** At the end of a slice. False if another thread has the core now. */
  boolean renew() {
    return take(
        transport.ask(Address.KERNEL, new KernelActor.RenewCore(thread, core, clock.nowNs())));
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
    isHeld = grant.core() != CoreScheduler.NO_CORE;
    if (!isHeld) {
      return false;
    }
    core = grant.core();
    endNs = grant.isClaimed() ? clock.nowNs() + wakeNs : sliceEndNs();
    if (keptLock != ArenaList.NONE) {
      transport.ask(Address.arena(keptLock), new ArenaActor.ReleaseLock(thread, clock.nowNs()));
      keptLock = ArenaList.NONE;
    }
    return true;
  }

  /**
   * Only a timer tick ends a slice, so one that begins between two ticks is shorter or longer. The
   * cores tick a little apart, lest the threads that they start run in step.
   */
  private long sliceEndNs() {
    long earliestNs = clock.nowNs() + sliceNs * LEAST_SLICE_PERCENT / 100 + 1;
    return earliestNs + Math.floorMod(core * tickSkewNs - earliestNs, sliceNs);
  }
}
