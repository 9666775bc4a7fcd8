package io.arenasim.threads;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.ArenaList;
import io.arenasim.engine.Address;
import io.arenasim.engine.Cost;
import io.arenasim.engine.Machine;
import io.arenasim.engine.Post;
import io.arenasim.engine.Stopwatch;
import io.arenasim.kernel.KernelActor;
import io.arenasim.kernel.Scheduler;

/** A thread's hold on a core, and on any lock that it had when its time slice ran out. */
final class CoreLease {
  private final int thread;
  private final Post post;
  private final Stopwatch clock;
  private final long sliceNs;
  private final long interruptNs;
  private int core = Scheduler.NO_CORE;
  private boolean isHeld;
  private long endNs;
  private int keptLock = ArenaList.NONE;

  CoreLease(int thread, Machine machine, Post post, Stopwatch clock) {
    this.thread = thread;
    this.post = post;
    this.clock = clock;
    this.sliceNs = machine.ns(Cost.TIME_SLICE);
    this.interruptNs = Math.max(0, machine.ns(Cost.WAKE_LATENCY) - machine.ns(Cost.FUTEX_WAKE));
  }

  int core() {
    return core;
  }

  long endNs() {
    return endNs;
  }

  /** False if the thread must queue; the kernel then wakes it. */
  boolean acquire() {
    return isHeld || take(post.ask(Address.KERNEL, new KernelActor.AcquireCore(thread, core)));
  }

  /** At the end of a slice. False if another thread has the core now. */
  boolean renew() {
    return take(post.ask(Address.KERNEL, new KernelActor.RenewCore(thread, core, clock.nowNs())));
  }

  void release() {
    releaseAt(clock.nowNs());
  }

  /** The wake-up follows at once, and its interrupt keeps this core from the next thread. */
  void releaseForFutex() {
    releaseAt(clock.nowNs() + interruptNs);
  }

  private void releaseAt(long atNs) {
    post.ask(Address.KERNEL, new KernelActor.ReleaseCore(core, atNs));
    isHeld = false;
  }

  /** If the slice ended during this hold, the lock stays taken until the thread runs again. */
  void keepIfCutShort(Hold hold) {
    if (hold.lockedNs() <= endNs && endNs < hold.releasedNs()) {
      keptLock = hold.arena();
      post.ask(Address.arena(keptLock), new ArenaActor.KeepLock(thread));
    }
  }

  private boolean take(int granted) {
    isHeld = granted != Scheduler.NO_CORE;
    if (!isHeld) {
      return false;
    }
    core = granted;
    endNs = clock.nowNs() + sliceNs;
    if (keptLock != ArenaList.NONE) {
      post.ask(Address.arena(keptLock), new ArenaActor.ReleaseLock(thread, clock.nowNs()));
      keptLock = ArenaList.NONE;
    }
    return true;
  }
}
