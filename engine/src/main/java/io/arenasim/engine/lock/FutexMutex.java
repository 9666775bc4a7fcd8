package io.arenasim.engine.lock;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;

/**
 * glibc's low-level lock in virtual time. Whoever finds it free takes it, however long others have
 * slept. Whoever finds it held marks it contended and calls {@code futex_wait} without spinning;
 * the holder of a marked lock calls {@code futex_wake} as it lets go.
 *
 * <p>A hold's length is known when it starts, so there is no event for its end. What a later
 * arrival costs the holder is kept as a debt, which the holder pays when it next comes.
 */
public final class FutexMutex {
  /** Ends a thread's sleep. */
  public interface Waker {
    void wake(int thread, long atNs);
  }

  public static final int NOBODY = -1;
  private static final long UNTIL_RELEASED = Long.MAX_VALUE;

  /** Long beside a futex call, and short enough for a brief run to meet many. */
  private static final long STALL_NS = 100_000;

  private final Machine machine;
  private final long atomicNs;
  private final long transferNs;
  private final Sleepers sleepers;
  private final Int2LongOpenHashMap debtsNs = new Int2LongOpenHashMap(2);
  private final Jitter jitter = new Jitter(-1);
  private final HoldStalls holdStalls;
  private int holder = NOBODY;
  private int holdersCore = NOBODY;
  private long heldUntilNs;
  private boolean isMarked;
  private boolean isDisturbed;
  private boolean hasWoken;
  private int lineCore = NOBODY;
  private long dueStallNs;
  private long sleeps;
  private long failedTries;

  public FutexMutex(Machine machine, Waker waker) {
    this.machine = machine;
    this.atomicNs = machine.ns(Cost.ATOMIC);
    this.transferNs = machine.lineWaitNs();
    this.sleepers = new Sleepers(machine, waker, jitter);
    this.holdStalls = new HoldStalls(machine, jitter);
  }

  /** Who keeps {@code thread} out at this time, or {@link #NOBODY}. */
  public int blocker(int thread, long nowNs) {
    return nowNs < heldUntilNs && holder != thread ? holder : NOBODY;
  }

  /** As {@link #blocker}, for a thread that will look elsewhere rather than wait. */
  public int tryBlocker(int thread, long nowNs) {
    int blocker = blocker(thread, nowNs);
    failedTries += blocker == NOBODY ? 0 : 1;
    return blocker;
  }

  public LockCounters.Refusals refusals() {
    return new LockCounters.Refusals(sleeps, failedTries);
  }

  /** The time of one atomic instruction on the lock's cache line, which moves to {@code core}. */
  public long touchNs(int core) {
    boolean moves = lineCore != core && lineCore != NOBODY;
    lineCore = core;
    return atomicNs + (moves ? transferNs : 0);
  }

  /** What {@code thread} has yet to pay for letting go of a contended lock. */
  public long collectDebtNs(int thread) {
    return debtsNs.isEmpty() ? 0 : debtsNs.remove(thread);
  }

  /**
   * Takes the lock for {@code holdNs}, from now or from the end of the present hold.
   *
   * @param hasWaited a thread that has waited leaves the lock marked: others may be asleep
   */
  public void hold(int thread, long nowNs, long holdNs, boolean hasWaited) {
    if (heldUntilNs == UNTIL_RELEASED) {
      return;
    }
    heldUntilNs = Math.max(nowNs, heldUntilNs) + holdNs;
    long stallNs = holdStalls.during(holdNs, holder != thread && holder != NOBODY);
    if (stallNs > 0) {
      heldUntilNs += stallNs;
      debtsNs.addTo(thread, stallNs);
    }
    holder = thread;
    holdersCore = lineCore;
    isMarked = false;
    isDisturbed = false;
    hasWoken = false;
    if (hasWaited) {
      mark();
    }
  }

  /** How long a thread that does not sleep would wait. */
  public long remainingNs(long nowNs) {
    return heldUntilNs == UNTIL_RELEASED ? machine.ns(Cost.WAKE_LATENCY) : heldUntilNs - nowNs;
  }

  /**
   * A thread found the lock held and is about to wait for it. Returns how long it takes to mark the
   * lock. One that finds it marked is in the kernel sooner, and so more often sleeps.
   */
  public long contend() {
    // Both it and the holder fetch the line, and often a second try takes it again.
    long longerNs = transferNs * 5 / 3;
    if (!isDisturbed) {
      isDisturbed = true;
      heldUntilNs += heldUntilNs == UNTIL_RELEASED ? 0 : longerNs;
      debtsNs.addTo(holder, longerNs);
    }
    if (isMarked) {
      return 0;
    }
    mark();
    return longerNs;
  }

  /**
   * {@code futex_wait}: true if the thread now sleeps, false if the lock has changed meanwhile.
   *
   * @param sharesCore whether other threads are likely to keep its core from halting
   */
  public boolean sleep(int thread, long nowNs, boolean sharesCore) {
    if (nowNs >= heldUntilNs || !isMarked) {
      return false;
    }
    sleepers.add(thread, nowNs, sharesCore);
    sleeps++;
    wakeOneAtRelease();
    return true;
  }

  /** Whoever woke this thread pays for interrupting a core, unless that is its own. */
  public void chargeWaker(int thread, int interruptedCore) {
    Sleepers.Wake wake = sleepers.takeWakeOf(thread);
    if (wake != null && wake.wakersCore() != interruptedCore) {
      debtsNs.addTo(wake.waker(), jitter.around(machine.ns(Cost.FUTEX_WAKE)));
    }
  }

  /** The holder is losing its core, so the hold lasts until {@link #release}. */
  public void keep(int thread) {
    if (holder == thread) {
      heldUntilNs = UNTIL_RELEASED;
      hasWoken = false;
    }
  }

  /** Ends a hold that was kept. */
  public void release(int thread, long nowNs) {
    if (holder == thread) {
      heldUntilNs = nowNs;
      if (isMarked) {
        wakeOneAtRelease();
      }
    }
  }

  private void mark() {
    isMarked = true;
    debtsNs.addTo(
        holder, jitter.partly(machine.idleWakeNs(), machine.get(Cost.FUTEX_SPREAD)) + stallNs());
    wakeOneAtRelease();
  }

  /**
   * Now and then something else takes a contender's core. Its rivals then run uncontended, many
   * times faster, so even a small share of such time decides how much contention costs.
   */
  private long stallNs() {
    dueStallNs += machine.ns(Cost.FUTEX_CALL) * machine.get(Cost.FUTEX_STALL) / 100;
    if (dueStallNs < STALL_NS) {
      return 0;
    }
    long stallNs = jitter.around(dueStallNs);
    dueStallNs = 0;
    return stallNs;
  }

  private void wakeOneAtRelease() {
    if (!hasWoken && !sleepers.isEmpty() && heldUntilNs != UNTIL_RELEASED) {
      hasWoken = true;
      debtsNs.addTo(holder, sleepers.wakeOne(holder, holdersCore, heldUntilNs));
    }
  }
}
