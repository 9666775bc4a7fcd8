package io.arenasim.kernel.cores;

import static io.arenasim.engine.lock.FutexMutex.NOBODY;

import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;

/**
 * Shares the cores among threads: first come, first served, a time slice each. The exception is a
 * thread that wakes from a sleep on a lock. It may take its own core back, or its waker's. On a
 * crowded machine it otherwise waits for its own core, even beside an idle one, until a slice ends.
 */
public final class CoreScheduler {
  /** Not a core: the thread is queued, and will be woken when it has one. */
  public static final int NO_CORE = -1;

  /** Linux stops looking for an idle core once no more than about one in so many is. */
  private static final int CORES_FOR_EACH_IDLE = 8;

  /** With so many threads too many for each core, a woken one always waits for its own. */
  private static final int CERTAIN_SURPLUS = 3;

  /** A starved thread leaves its core for its waker's at one offer in so many. */
  private static final int OFFERS_FOR_A_MOVE = 3;

  /**
   * @param isClaimed whether a sleeper will want the core back, so that the thread must renew it as
   *     soon as that one can have woken
   * @param hasHalted whether the core must first be started again; only a crowded machine says so
   */
  public record Grant(int core, boolean isClaimed, boolean hasHalted) {
    static final Grant QUEUED = of(NO_CORE);

    /** What a thread gets when it has a core to itself. */
    public static Grant of(int core) {
      return new Grant(core, false, false);
    }
  }

  private final IdleCores idle;
  private final RunQueue runnable = new RunQueue();
  private final IntOpenHashSet sleepers = new IntOpenHashSet();
  private final Int2IntOpenHashMap promised = new Int2IntOpenHashMap();
  private final Jitter jitter = new Jitter(-2);
  private final long contextSwitchNs;
  private final long interruptNs;
  private final long haltNs;
  private final long leastLeadNs;
  private final CpuTimes times;
  private final FutexMutex.Waker waker;

  /** By core, the sleeper that will take it back. */
  private final int[] claimants;

  public CoreScheduler(int cores, Machine machine, FutexMutex.Waker waker) {
    this.contextSwitchNs = machine.ns(Cost.CONTEXT_SWITCH);
    // The interrupt that queues a sleeper again costs its core about as much as it cost the waker.
    this.interruptNs = machine.ns(Cost.QUICK_WAKE);
    // A woken thread asks for its core this much later than it was woken.
    this.haltNs = machine.haltNs() + machine.ns(Cost.QUICK_WAKE_LATENCY);
    this.leastLeadNs = machine.ns(Cost.TIME_SLICE) / 4;
    this.idle = new IdleCores(cores);
    this.times = new CpuTimes(cores);
    this.waker = waker;
    claimants = new int[cores];
    Arrays.fill(claimants, NOBODY);
  }

  /** A core for the thread, by preference the one whose cache it has warmed. */
  public Grant acquire(int thread, int lastCore, long nowNs) {
    if (promised.containsKey(thread)) {
      int core = promised.remove(thread);
      times.start(thread, core, nowNs);
      return new Grant(core, claimants[core] != NOBODY, false);
    }
    boolean wakesInCrowd = sleepers.remove(thread) && surplus() > 0;
    boolean stays = wakesInCrowd && hasFewIdleCores();
    if (idle.isEmpty() || (stays && !idle.contains(lastCore) && overlooksIdleCore())) {
      runnable.add(thread, stays ? lastCore : RunQueue.ANY_CORE);
      return Grant.QUEUED;
    }
    int core = idle.take(lastCore);
    times.start(thread, core, nowNs);
    return new Grant(core, false, wakesInCrowd && nowNs - idle.sinceNs(core) > haltNs);
  }

  /**
   * @param sleeper the thread that gives the core up, if it does so to sleep on a lock
   */
  public void release(int core, long nowNs, int sleeper) {
    times.charge(core, nowNs);
    claimants[core] = NOBODY;
    if (sleeper != NOBODY) {
      sleepers.add(sleeper);
    }
    int next = runnable.firstFor(core);
    if (next == NOBODY) {
      idle.add(core, nowNs);
    } else if (sleeper == NOBODY) {
      handOver(core, next, nowNs);
    } else {
      claimants[core] = willPreempt() ? sleeper : NOBODY;
      handOver(core, next, nowNs + jitter.skewed(interruptNs));
    }
  }

  /** A slice is over, or a claim is due: the thread keeps its core only if nobody waits for it. */
  public Grant renew(int thread, int core, long nowNs) {
    int claimant = claimants[core];
    if (claimant == NOBODY) {
      balance(core, nowNs);
      return acquire(thread, core, nowNs);
    }
    claimants[core] = NOBODY;
    if (!runnable.contains(claimant)) {
      return Grant.of(core);
    }
    times.charge(core, nowNs);
    // If it holds a lock, every thread ahead of it may now fall asleep on that, as real ones do.
    displace(thread, core, claimant, nowNs);
    return Grant.QUEUED;
  }

  /**
   * The thread has let go of a contended lock. One that has just woken takes its core if it has had
   * far less time; it would otherwise starve behind a thread that nearly always holds the lock.
   *
   * @return whether the thread keeps its core
   */
  public boolean offer(int thread, int core, long nowNs) {
    times.charge(core, nowNs);
    int woken = runnable.last();
    if (woken == NOBODY
        || times.recentNs(woken, nowNs) * 3 / 2 + leastLeadNs > times.recentNs(thread, nowNs)
        || (!runnable.mayHave(woken, core) && jitter.below(OFFERS_FOR_A_MOVE) > 0)) {
      return true;
    }
    claimants[core] = NOBODY;
    displace(thread, core, woken, nowNs);
    return false;
  }

  /** At a tick, threads may change cores: this one and the idle ones go to the longest waiters. */
  private void balance(int core, long nowNs) {
    times.charge(core, nowNs);
    idle.add(core, nowNs);
    while (!idle.isEmpty() && !runnable.isEmpty()) {
      handOver(idle.take(core), runnable.first(), nowNs);
    }
  }

  /** How many threads would lack a core if one more and all the sleepers ran. */
  private int surplus() {
    return 1 + sleepers.size() + runnable.size() - idle.count();
  }

  private boolean hasFewIdleCores() {
    return idle.count() <= Math.max(1, claimants.length / CORES_FOR_EACH_IDLE);
  }

  /** With few threads a core, the woken one mostly preempts or is pulled over instead. */
  private boolean overlooksIdleCore() {
    return jitter.below(CERTAIN_SURPLUS * claimants.length + 1) <= surplus();
  }

  private void displace(int thread, int core, int successor, long nowNs) {
    runnable.add(thread, core);
    handOver(core, successor, nowNs);
  }

  /**
   * Linux lets a woken thread preempt if it is owed more time than the others at its core, each of
   * which is as likely to be that one, and has not had more than its share, as a quarter have.
   */
  private boolean willPreempt() {
    int cores = claimants.length;
    return jitter.below(4 * (cores + runnable.size())) < 3 * cores;
  }

  private void handOver(int core, int thread, long nowNs) {
    runnable.remove(thread);
    promised.put(thread, core);
    waker.wake(thread, nowNs + Math.max(1, jitter.around(contextSwitchNs)));
  }
}
