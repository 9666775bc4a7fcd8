package io.arenasim.kernel.cores;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.time.Turn;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one core, ordered as in Linux since 6.6: earliest eligible virtual deadline first.
 * A thread is eligible while it has had no more time than the mean. Of those, the one runs whose
 * slice would end first.
 */
final class RunQueue {
  private final int core;
  private final long sliceNs;
  private final long maxLagNs;

  /** With the sleepers that had more than their share, until the others have caught up. */
  private final WaitingTasks waiting = new WaitingTasks();

  /** Of the threads that are here, or were when they went to sleep. */
  private final RecentLoad load = new RecentLoad(0);

  /**
   * Whether the running thread was told that it has no rivals. It then keeps the core while it
   * sleeps on a lock, so no thread may come here that could be the one to wake it.
   */
  boolean maySleepUnseen;

  private @Nullable Task running;
  private long chargedUntilNs;
  private long dueSinceNs = Turn.NEVER;
  private int counted;
  private int awake;

  /** It may wrap around; only its distance from a multiple of a member's time is used. */
  private long usedSumNs;

  RunQueue(int core, long sliceNs, long maxLagNs) {
    this.core = core;
    this.sliceNs = sliceNs;
    this.maxLagNs = maxLagNs;
  }

  @Nullable Task running() {
    return running;
  }

  /** How many threads run here or want to. */
  int awake() {
    return awake;
  }

  RecentLoad loadAt(long nowNs) {
    load.countUntil(nowNs, awake);
    return load;
  }

  /** Whether the running thread is to make way for another. */
  boolean isSwitchDue() {
    return dueSinceNs != Turn.NEVER;
  }

  /** Since when it is, or {@link Turn#NEVER}. */
  long dueSinceNs() {
    return dueSinceNs;
  }

  /** Counts the running thread's time until now. */
  void charge(long nowNs) {
    long spentNs = Math.max(0, nowNs - chargedUntilNs);
    chargedUntilNs += spentNs;
    if (running == null) {
      return;
    }
    running.usedNs += spentNs;
    running.ranUntilNs = chargedUntilNs;
    usedSumNs += spentNs;
    if (running.usedNs >= running.deadlineNs) {
      running.deadlineNs = running.usedNs + sliceNs;
      if (awake > 1) {
        dueSinceNs = Math.min(dueSinceNs, nowNs);
      }
    }
  }

  /** Takes a thread that has woken or moved here. It preempts only one that has had its share. */
  void add(Task task, long nowNs) {
    charge(nowNs);
    if (task.isCounted && lagOf(task) > 0) {
      dropSleeper(task);
    }
    if (!task.isCounted) {
      place(task);
    }
    task.isAsleep = false;
    changeAwake(1, nowNs);
    if (running != null && !isEligible(running) && firstEligible() == task) {
      dueSinceNs = Math.min(dueSinceNs, nowNs);
    }
  }

  /**
   * Returns the running thread, which goes to sleep.
   *
   * @param keepsDebt whether it stays counted if it has had more than its share
   */
  Task stopRunning(boolean keepsDebt, long nowNs) {
    Task task = requireNonNull(running);
    charge(nowNs);
    running = null;
    maySleepUnseen = false;
    task.load.countUntil(nowNs, 1);
    task.isAsleep = true;
    changeAwake(-1, nowNs);
    if (keepsDebt && !isEligible(task)) {
      waiting.add(task);
    } else {
      uncount(task);
    }
    return task;
  }

  /** Chooses who runs from now on, which may be the one that has run so far. */
  @Nullable Task choose(long nowNs) {
    charge(nowNs);
    if (running != null) {
      waiting.add(running);
    }
    Task next = firstEligible();
    for (; next != null && next.isAsleep; next = firstEligible()) {
      dropSleeper(next);
    }
    if (next != null) {
      waiting.remove(next);
    }
    maySleepUnseen &= next == running;
    running = next;
    dueSinceNs = Turn.NEVER;
    return next;
  }

  /** Gives up a thread that wants a core and has not run since then, if there is one. */
  @Nullable Task giveUp(long notRunSinceNs, long nowNs) {
    charge(nowNs);
    Task task = waiting.anyThat(each -> !each.isAsleep && each.ranUntilNs <= notRunSinceNs);
    if (task != null) {
      waiting.remove(task);
      uncount(task);
      task.load.countUntil(nowNs, 1);
      changeAwake(-1, nowNs);
    }
    return task;
  }

  private void changeAwake(int change, long nowNs) {
    loadAt(nowNs);
    awake += change;
  }

  private void place(Task task) {
    // The newcomer moves the mean too, and is to keep its whole lag.
    task.usedNs = counted == 0 ? 0 : meanNs() - task.lagNs * (counted + 1) / counted;
    boolean isNew = task.core == CoreScheduler.NO_CORE;
    task.deadlineNs = task.usedNs + (isNew ? sliceNs / 2 : sliceNs);
    task.core = core;
    task.isCounted = true;
    counted++;
    usedSumNs += task.usedNs;
    waiting.add(task);
  }

  /** Sleeping has paid its debt, and earns it no credit. */
  private void dropSleeper(Task task) {
    waiting.remove(task);
    uncount(task);
    task.lagNs = 0;
  }

  private void uncount(Task task) {
    task.lagNs = Math.max(-maxLagNs, Math.min(maxLagNs, lagOf(task)));
    task.isCounted = false;
    counted--;
    usedSumNs -= task.usedNs;
  }

  private @Nullable Task firstEligible() {
    return counted == 0 ? null : waiting.firstWithin(meanNs());
  }

  private boolean isEligible(Task task) {
    return lagOf(task) >= 0;
  }

  private long meanNs() {
    Task member = requireNonNull(running == null ? waiting.any() : running);
    return member.usedNs + lagOf(member);
  }

  private long lagOf(Task task) {
    return Math.floorDiv(usedSumNs - counted * task.usedNs, counted);
  }
}
