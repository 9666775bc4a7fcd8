package io.arenasim.kernel.cores;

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

  private static final long ANY_TIME = Long.MAX_VALUE;

  private final RunQueue[] queues;
  private final IdleCores idle;
  private final long[] comparedNs;
  private final int[] failures;

  Balancer(RunQueue[] queues, IdleCores idle) {
    this.queues = queues;
    this.idle = idle;
    comparedNs = new long[queues.length];
    failures = new int[queues.length];
  }

  /**
   * For a thread that is new or has slept.
   *
   * @param isCrowded whether there are more threads than cores
   */
  int coreFor(Task task, boolean isCrowded, long nowNs) {
    if (task.isCounted || idle.contains(task.core)) {
      return task.core;
    }
    if (!idle.isEmpty() && (!task.isOnFutex || !isCrowded || idle.areFound(nowNs))) {
      return idle.longestIdle();
    }
    return task.core == CoreScheduler.NO_CORE ? leastBusy() : task.core;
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
    if (nowNs - comparedNs[core] >= PERIOD_NS) {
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
      queues[to].add(task, nowNs);
    }
    return task != null;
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
