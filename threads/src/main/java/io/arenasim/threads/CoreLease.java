package io.arenasim.threads;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.CoreScheduler;
import io.arenasim.kernel.KernelActor;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/** A thread's hold on a core, and on any lock that it had when its time slice ran out. */
final class CoreLease {
  private final int thread;
  private final Transport transport;
  private final VirtualClock clock;
  private final long sliceNs;
  private final long sleepIdleNs;
  private int core = CoreScheduler.NO_CORE;
  private boolean isHeld;
  private long endNs;
  private int keptLock = ArenaList.NONE;

  CoreLease(int thread, Machine machine, Transport transport, VirtualClock clock) {
    this.thread = thread;
    this.transport = transport;
    this.clock = clock;
    this.sliceNs = machine.ns(Cost.TIME_SLICE);
    this.sleepIdleNs = machine.ns(Cost.SLEEP_IDLE);
  }

  int core() {
    return core;
  }

  long endNs() {
    return endNs;
  }

  /** False if the thread must queue; the kernel then wakes it. */
  boolean acquire() {
    return isHeld || take(transport.ask(Address.KERNEL, new KernelActor.AcquireCore(thread, core)));
  }

  /** At the end of a slice. False if another thread has the core now. */
  boolean renew() {
    return take(
        transport.ask(Address.KERNEL, new KernelActor.RenewCore(thread, core, clock.nowNs())));
  }

  void release() {
    releaseAt(clock.nowNs());
  }

  /** The next thread may be queued at another core, and its cache is cold. */
  void releaseForFutex() {
    releaseAt(clock.nowNs() + sleepIdleNs);
  }

  private void releaseAt(long atNs) {
    transport.ask(Address.KERNEL, new KernelActor.ReleaseCore(core, atNs));
    isHeld = false;
  }

  /** If the slice ended during this hold, the lock stays taken until the thread runs again. */
  void keepIfCutShort(LockHold hold) {
    if (hold.lockedNs() <= endNs && endNs < hold.releasedNs()) {
      keptLock = hold.arena();
      transport.ask(Address.arena(keptLock), new ArenaActor.KeepLock(thread));
    }
  }

  private boolean take(int granted) {
    isHeld = granted != CoreScheduler.NO_CORE;
    if (!isHeld) {
      return false;
    }
    core = granted;
    endNs = clock.nowNs() + sliceNs;
    if (keptLock != ArenaList.NONE) {
      transport.ask(Address.arena(keptLock), new ArenaActor.ReleaseLock(thread, clock.nowNs()));
      keptLock = ArenaList.NONE;
    }
    return true;
  }
}
