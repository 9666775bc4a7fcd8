package io.arenasim.threads;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.KernelActor;
import io.arenasim.kernel.cores.CoreScheduler;
import io.arenasim.kernel.cores.Grant;
import io.arenasim.kernel.cores.Leaving;
import io.arenasim.kernel.cores.Mode;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import org.jspecify.annotations.Nullable;

/**
 * A thread's hold on a core, and on any lock that it had when it was interrupted. Nobody can stop a
 * thread that runs ahead, so it asks the kernel: at each tick, and more often while a sleeper may
 * wake and preempt it.
 */
final class CoreLease {
  /** A thread that has not had to queue for this many ticks takes it that nobody wants its core. */
  private static final int SHARING_TICKS = 8;

  /** It learns of a rival's wake late by at most this fraction of the quiet time before that. */
  private static final int QUIET_DIVISOR = 4;

  private static final int PREEMPT_SPREAD_PERCENT = 40;

  private final int thread;
  private final Transport transport;
  private final VirtualClock clock;
  private final Jitter jitter;
  private final Machine machine;
  private final long tickNs;
  private int core = CoreScheduler.NO_CORE;
  private boolean isHeld;
  private Grant.Rivals rivals = Grant.Rivals.NONE;

  /** The next tick, or the interrupt for a rival that is due. */
  private long interruptNs;

  private long dueNs;

  /** When it last came from the kernel. Wakes come in bursts, so it asks ever more rarely. */
  private long quietSinceNs;

  private boolean isInKernel;
  private boolean wakesIntoQueue;
  private long sharesUntilNs;
  private int keptLock = ArenaList.NONE;
  private int awaitedLock = ArenaList.NONE;

  CoreLease(int thread, Machine machine, Transport transport, VirtualClock clock, Jitter jitter) {
    this.thread = thread;
    this.transport = transport;
    this.clock = clock;
    this.jitter = jitter;
    this.machine = machine;
    this.tickNs = machine.ns(Cost.TIME_SLICE);
  }

  int core() {
    return core;
  }

  /** When the thread must {@link #renew} it. */
  long dueNs() {
    return dueNs;
  }

  /** Null if the thread has no core now. */
  Reach.@Nullable OnCore describe(long awakeUntilNs) {
    long untilNs = rivals == Grant.Rivals.DUE ? 0 : Math.min(interruptNs, awakeUntilNs);
    return isHeld ? new Reach.OnCore(rivals, untilNs) : null;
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
    Grant grant =
        transport.ask(Address.KERNEL, new KernelActor.AcquireCore(thread, core, clock.nowNs()));
    if (wakesIntoQueue && !grant.isQueued()) {
      // Its waker could not know that the core is idle, and must first be roused.
      Cost latency = grant.hasHalted() ? Cost.WAKE_LATENCY : Cost.QUICK_WAKE_LATENCY;
      clock.spend(Math.max(0, machine.ns(latency) - machine.enqueueNs()));
    }
    if (wakesIntoQueue
        && awaitedLock != ArenaList.NONE
        && grant.interruptedCore() != CoreScheduler.NO_CORE) {
      transport.ask(
          Address.arena(awaitedLock), new ArenaActor.ChargeWaker(thread, grant.interruptedCore()));
    }
    wakesIntoQueue = false;
    awaitedLock = ArenaList.NONE;
    quietSinceNs = clock.nowNs();
    return take(grant, true);
  }

  /** False if another thread has the core now. */
  boolean renew() {
    long nowNs = clock.nowNs();
    boolean isInterrupted = nowNs >= interruptNs;
    KernelActor.Command<Grant> request =
        isInterrupted && rivals != Grant.Rivals.DUE
            ? new KernelActor.Tick(core, nowNs)
            : new KernelActor.OfferCore(core, mode(isInterrupted), rivals, nowNs);
    isInKernel = false;
    return take(transport.ask(Address.KERNEL, request), isInterrupted);
  }

  /**
   * The thread has called {@code futex_wake}, and whoever wakes from that may take its core.
   *
   * @param calledNs when; a call that is back before a sleeper could be queued has woken nobody
   */
  void onFutexWake(long calledNs) {
    boolean mayLoseCore = rivals == Grant.Rivals.ASLEEP || rivals == Grant.Rivals.DUE;
    if (mayLoseCore && clock.nowNs() - calledNs >= machine.enqueueNs()) {
      isInKernel = true;
      quietSinceNs = clock.nowNs();
      dueNs = Math.min(dueNs, quietSinceNs);
    }
  }

  /**
   * Fast path: the kernel need not hear of a sleep on a core that nobody else wants. Until the next
   * grant, it queues no thread there on which the sleeper's wake could depend.
   */
  void sleepOnLock(int arena) {
    if (rivals != Grant.Rivals.NONE || isShared()) {
      release(Leaving.ON_FUTEX);
      awaitedLock = arena;
    }
  }

  void release(Leaving leaving) {
    transport.ask(Address.KERNEL, new KernelActor.ReleaseCore(core, leaving, clock.nowNs()));
    wakesIntoQueue = leaving == Leaving.ON_FUTEX && isShared();
    isHeld = false;
  }

  /** If an interrupt fell into this hold, the lock stays taken until the thread runs again. */
  void keepIfCutShort(LockHold hold) {
    if (hold.lockedNs() <= interruptNs && interruptNs < hold.releasedNs()) {
      keptLock = hold.arena();
      transport.ask(Address.arena(keptLock), new ArenaActor.KeepLock(thread));
    }
  }

  private Mode mode(boolean isInterrupted) {
    if (isInKernel) {
      return Mode.SYSTEM_CALL;
    }
    return isInterrupted ? Mode.INTERRUPT : Mode.USER;
  }

  private boolean take(Grant grant, boolean needsNextTick) {
    long nowNs = clock.nowNs();
    isHeld = !grant.isQueued();
    if (!isHeld) {
      sharesUntilNs = nowNs + SHARING_TICKS * tickNs;
      return false;
    }
    core = grant.core();
    // Before the earliest interrupt for a rival that wakes just now.
    long soonNs = Math.max(1, machine.preemptNs() * 3 / 4);
    if (grant.rivals() == Grant.Rivals.DUE) {
      long delayNs = jitter.partly(machine.preemptNs(), PREEMPT_SPREAD_PERCENT);
      interruptNs = Math.max(nowNs + 1, grant.dueSinceNs() + delayNs);
    } else if (needsNextTick || rivals == Grant.Rivals.DUE) {
      interruptNs = nextTickNs();
    }
    rivals = grant.rivals();
    dueNs =
        rivals == Grant.Rivals.ASLEEP
            ? Math.min(
                interruptNs, nowNs + Math.max(soonNs, (nowNs - quietSinceNs) / QUIET_DIVISOR))
            : interruptNs;
    if (keptLock != ArenaList.NONE) {
      transport.ask(Address.arena(keptLock), new ArenaActor.ReleaseLock(thread, nowNs));
      keptLock = ArenaList.NONE;
    }
    return true;
  }

  /**
   * A process starts halfway between two ticks, as a real one does on average. The cores tick a
   * little apart, lest the threads that they start run in step.
   */
  private long nextTickNs() {
    long afterNs = clock.nowNs() + 1;
    long firstNs = tickNs / 2 + core * machine.ns(Cost.THREAD_START);
    return afterNs + Math.floorMod(firstNs - afterNs, tickNs);
  }
}
