package io.arenasim.kernel.cores;

import io.arenasim.engine.lock.Jitter;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Decides at which core a thread queues. Like Linux, it leaves a thread where its cache is warm, so
 * under a contended lock a core can stay idle until the next tick while threads queue at another.
 */
final class Balancer {
  /** A thread that has not run for this long has nothing left in its core's cache. */
  private static final long COLD_NS = 500_000;

  /** A core that is mostly woken sooner than this does not spend time on looking for work. */
  private static final long SEARCH_NS = 20_000;

  /** How often a busy core compares its queue with the others. */
  private static final long PERIOD_NS = 32_000_000;

  /** After so many tries that found no cold thread, a warm one is moved to an idle core. */
  private static final int PATIENT_TRIES = 2;

  /** A woken thread moves to its waker's core if that then has under this of the other's load. */
  private static final int WAKERS_LOAD_PERCENT = 108;

  private static final long ANY_TIME = Long.MAX_VALUE;

  private final RunQueue[] queues;
  private final IdleCores idle;
  private final Jitter jitter;
  private final long[] comparedNs;
  private final int[] failures;

  Balancer(RunQueue[] queues, IdleCores idle, Jitter jitter) {
    this.queues = queues;
    this.idle = idle;
    this.jitter = jitter;
    comparedNs = new long[queues.length];
    failures = new int[queues.length];
  }

  /**
   * Queues a thread that is new or has slept, and returns its core.
   *
   * @param isCrowded whether there are more threads than cores
   */
  int place(Task task, boolean isCrowded, long nowNs) {
    task.load.countUntil(nowNs, task.core == CoreScheduler.NO_CORE ? 1 : 0);
    int core = coreFor(task, isCrowded, nowNs);
    enqueue(task, core, nowNs);
    return core;
  }

  private int coreFor(Task task, boolean isCrowded, long nowNs) {
    if (task.isCounted || idle.contains(task.core)) {
      return task.core;
    }
    if (!idle.isEmpty() && (!task.isOnFutex || !isCrowded || idle.areFound(nowNs))) {
      return idle.longestIdle();
    }
    if (task.core == CoreScheduler.NO_CORE) {
      return leastBusy();
    }
    return task.isOnFutex ? wakersOrOwnCore(task, nowNs) : task.core;
  }

  /**
   * Without this, threads that mostly sleep could stay crowded on one core for good, for they are
   * seldom in its queue when another core looks. Any busy core may be the waker's.
   */
  private int wakersOrOwnCore(Task task, long nowNs) {
    int wakers = jitter.below(queues.length);
    if (wakers == task.core || idle.contains(wakers) || queues[wakers].maySleepUnseen) {
      return task.core;
    }
    long own = task.load.permille();
    long withIt = queues[wakers].loadAt(nowNs).permille() + own;
    long withoutIt = queues[task.core].loadAt(nowNs).permille() - own;
    return 100 * withIt < WAKERS_LOAD_PERCENT * withoutIt ? wakers : task.core;
  }

  /**
   * Looks for a thread for a core that has run out of them.
   *
   * @param isBrief whether its last thread may soon be back
   */
  void beforeIdling(int core, boolean isBrief, long nowNs) {
    if (!isBrief || idle.meanNs(core) > SEARCH_NS) {
      move(busiest(), core, isBrief ? nowNs - COLD_NS : ANY_TIME, nowNs);
    }
  }

  /**
   * At a core's tick, gives up to half of its threads to an idle core.
   *
   * @return that core, or {@link CoreScheduler#NO_CORE} if no thread has moved
   */
  int shareWithIdleCore(int core, long nowNs) {
    if (idle.isEmpty() || queues[core].awake() <= 1) {
      return CoreScheduler.NO_CORE;
    }
    int other = idle.longestIdle();
    level(core, other, failures[core] < PATIENT_TRIES ? nowNs - COLD_NS : ANY_TIME, nowNs);
    boolean hasMoved = queues[other].awake() > 0;
    failures[core] = hasMoved ? 0 : failures[core] + 1;
    return hasMoved ? other : CoreScheduler.NO_CORE;
  }

  /** Now and then, takes threads from a core that has more. */
  void evenOut(int core, long nowNs) {
    if (nowNs - comparedNs[core] >= PERIOD_NS && !queues[core].maySleepUnseen) {
      comparedNs[core] = nowNs;
      level(busiest(), core, ANY_TIME, nowNs);
    }
  }

  private void level(int from, int to, long notRunSinceNs, long nowNs) {
    boolean hasMoved = true;
    while (hasMoved && queues[from].awake() - queues[to].awake() > 1) {
      hasMoved = move(from, to, notRunSinceNs, nowNs);
    }
  }

  private boolean move(int from, int to, long notRunSinceNs, long nowNs) {
    Task task = queues[from].giveUp(notRunSinceNs, nowNs);
    if (task != null) {
      enqueue(task, to, nowNs);
    }
    return task != null;
  }

  /** A thread takes its load along. */
  private void enqueue(Task task, int core, long nowNs) {
    if (core != task.core) {
      if (task.core != CoreScheduler.NO_CORE) {
        queues[task.core].loadAt(nowNs).remove(task.load);
      }
      queues[core].loadAt(nowNs).add(task.load);
    }
    queues[core].add(task, nowNs);
  }

  private int busiest() {
    return cores().boxed().max(byLength()).orElseThrow();
  }

  private int leastBusy() {
    return cores().boxed().min(byLength()).orElseThrow();
  }

  private IntStream cores() {
    return IntStream.range(0, queues.length);
  }

  private Comparator<Integer> byLength() {
    return Comparator.comparingInt(core -> queues[core].awake());
  }
}
