package io.arenasim.kernel.cores;

import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Shares the cores among threads: first come, first served, a time slice each. The exception is a
 * thread that wakes from a sleep on a lock, which may take its own core back, or its waker's.
 */
public final class CoreScheduler {
  /** Not a core: the thread is queued, and will be woken when it has one. */
  public static final int NO_CORE = -1;

  /** With fewer, the one queue here runs empty too, and that idle time would count twice. */
  private static final int LEAST_THREADS_A_CORE = 3;

  /**
   * @param isClaimed whether a sleeper will want the core back, so that the thread must renew it as
   *     soon as that one can have woken
   */
  public record Grant(int core, boolean isClaimed) {
    static final Grant QUEUED = new Grant(NO_CORE, false);
  }

  private final BitSet idle = new BitSet();
  private final IntLinkedOpenHashSet runnable = new IntLinkedOpenHashSet();
  private final Int2IntOpenHashMap promised = new Int2IntOpenHashMap();
  private final Jitter jitter = new Jitter(-2);
  private final long contextSwitchNs;
  private final long sleepIdleNs;
  private final long leastLeadNs;
  private final CpuTimes times;
  private final FutexMutex.Waker waker;

  /** By core, the count of {@code releases} when it was last given up. */
  private final long[] idleSince;

  /** By core, the sleeper that will take it back. */
  private final int[] claimants;

  private long releases;

  public CoreScheduler(int cores, Machine machine, FutexMutex.Waker waker) {
    this.contextSwitchNs = machine.ns(Cost.CONTEXT_SWITCH);
    this.sleepIdleNs = machine.ns(Cost.SLEEP_IDLE);
    this.leastLeadNs = machine.ns(Cost.TIME_SLICE) / 4;
    this.times = new CpuTimes(cores);
    this.waker = waker;
    idle.set(0, cores);
    idleSince = new long[cores];
    claimants = new int[cores];
    Arrays.fill(claimants, FutexMutex.NOBODY);
  }

  /** A core for the thread, by preference the one whose cache it has warmed. */
  public Grant acquire(int thread, int lastCore, long nowNs) {
    if (promised.containsKey(thread)) {
      int core = promised.remove(thread);
      times.start(thread, core, nowNs);
      return new Grant(core, claimants[core] != FutexMutex.NOBODY);
    }
    if (idle.isEmpty()) {
      runnable.add(thread);
      return Grant.QUEUED;
    }
    int core = lastCore != NO_CORE && idle.get(lastCore) ? lastCore : longestIdle();
    idle.clear(core);
    times.start(thread, core, nowNs);
    return new Grant(core, false);
  }

  /**
   * @param sleeper the thread that gives the core up, if it does so to sleep on a lock
   */
  public void release(int core, long nowNs, int sleeper) {
    times.charge(core, nowNs);
    claimants[core] = FutexMutex.NOBODY;
    if (runnable.isEmpty()) {
      idle.set(core);
      idleSince[core] = ++releases;
      return;
    }
    long idleNs = 0;
    if (sleeper != FutexMutex.NOBODY) {
      claimants[core] = willPreempt() ? sleeper : FutexMutex.NOBODY;
      idleNs = idleAfterSleepNs();
    }
    handOver(core, runnable.removeFirstInt(), nowNs + idleNs);
  }

  /** A slice is over, or a claim is due: the thread keeps its core only if nobody waits for it. */
  public Grant renew(int thread, int core, long nowNs) {
    int claimant = claimants[core];
    if (claimant == FutexMutex.NOBODY) {
      release(core, nowNs, FutexMutex.NOBODY);
      return acquire(thread, core, nowNs);
    }
    claimants[core] = FutexMutex.NOBODY;
    if (!runnable.remove(claimant)) {
      return new Grant(core, false);
    }
    times.charge(core, nowNs);
    // If it holds a lock, every thread ahead of it may now fall asleep on that, as real ones do.
    return displace(thread, core, claimant, nowNs);
  }

  /**
   * The thread has let go of a contended lock. One that has just woken takes its core if it has had
   * far less time; it would otherwise starve behind a thread that nearly always holds the lock.
   *
   * @return whether the thread keeps its core
   */
  public boolean offer(int thread, int core, long nowNs) {
    times.charge(core, nowNs);
    if (runnable.isEmpty()
        || times.recentNs(runnable.lastInt(), nowNs) * 3 / 2 + leastLeadNs
            > times.recentNs(thread, nowNs)) {
      return true;
    }
    claimants[core] = FutexMutex.NOBODY;
    displace(thread, core, runnable.removeLastInt(), nowNs);
    return false;
  }

  private Grant displace(int thread, int core, int successor, long nowNs) {
    runnable.add(thread);
    handOver(core, successor, nowNs);
    return Grant.QUEUED;
  }

  /**
   * Linux lets a woken thread preempt if it is owed more time than the others at its core, each of
   * which is as likely to be that one, and has not had more than its share, as half of them have.
   */
  private boolean willPreempt() {
    int cores = claimants.length;
    return jitter.below(2 * (cores + runnable.size())) < cores;
  }

  /** Linux has a queue for each core. The more threads wait, the rarer it is that one is empty. */
  private long idleAfterSleepNs() {
    int cores = claimants.length;
    int threads = Math.max(LEAST_THREADS_A_CORE * cores, cores + runnable.size());
    return jitter.skewed(sleepIdleNs * cores / threads);
  }

  private void handOver(int core, int thread, long nowNs) {
    promised.put(thread, core);
    waker.wake(thread, nowNs + Math.max(1, jitter.around(contextSwitchNs)));
  }

  /** The core least likely to be wanted back, so that threads settle on one each if they can. */
  private int longestIdle() {
    int longest = idle.nextSetBit(0);
    for (int core = longest;
        core >= 0 && idleSince[longest] > 0;
        core = idle.nextSetBit(core + 1)) {
      longest = idleSince[core] < idleSince[longest] ? core : longest;
    }
    return longest;
  }
}
