package io.arenasim.kernel.cores;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;

/**
 * Shares the cores among threads as Linux does: each core has a {@link RunQueue}, and the {@link
 * Balancer} seldom moves a thread. A thread is never told to stop; its {@link Grant} says when to
 * ask.
 */
public final class CoreScheduler {
  public static final int NO_CORE = -1;

  /** On two cores, Linux gives a thread 1.4 ms, and a tick comes every 4 ms. */
  private static final int SLICE_PERCENT_OF_TICK = 35;

  private final Int2ObjectOpenHashMap<Task> tasks = new Int2ObjectOpenHashMap<>();
  private final RunQueue[] queues;
  private final IdleCores idle;
  private final Balancer balancer;

  /** By core, the threads that left it to sleep on a futex. */
  private final int[] sleepers;

  private final Jitter jitter = new Jitter(-2);
  private final Machine machine;
  private final FutexMutex.Waker waker;

  /** The threads that want a core and have none. */
  private int queued;

  public CoreScheduler(int cores, Machine machine, FutexMutex.Waker waker) {
    this.machine = machine;
    this.waker = waker;
    long tickNs = machine.ns(Cost.TIME_SLICE);
    queues = new RunQueue[cores];
    for (int core = 0; core < cores; core++) {
      queues[core] = new RunQueue(core, tickNs * SLICE_PERCENT_OF_TICK / 100, tickNs);
    }
    idle = new IdleCores(cores);
    balancer = new Balancer(queues, idle, jitter);
    sleepers = new int[cores];
  }

  /** For a thread that is new or has slept, or that was queued and has now been woken. */
  public Grant acquire(int thread, long nowNs) {
    Task task = tasks.computeIfAbsent(thread, Task::new);
    if (!task.isAsleep) {
      return grant(task.core, false);
    }
    if (task.isOnFutex) {
      sleepers[task.core]--;
    }
    int core = balancer.place(task, isCrowded(), nowNs);
    if (!idle.contains(core)) {
      queued++;
      return queues[core].dueSinceNs() == nowNs ? Grant.preempting(core) : Grant.QUEUED;
    }
    long idleNs = nowNs - idle.sinceNs(core);
    idle.remove(core, nowNs);
    queues[core].choose(nowNs);
    return grant(core, isCrowded() && idleNs > machine.crowdedHaltNs());
  }

  public void release(int core, Leaving leaving, long nowNs) {
    RunQueue queue = queues[core];
    Task task = queue.stopRunning(leaving != Leaving.FOR_GOOD && isCrowded(), nowNs);
    task.isOnFutex = leaving == Leaving.ON_FUTEX;
    if (task.isOnFutex) {
      sleepers[core]++;
    } else if (leaving == Leaving.FOR_GOOD) {
      tasks.remove(task.thread);
    }
    if (queue.awake() == 0 && queued > 0) {
      balancer.beforeIdling(core, task.isOnFutex, nowNs);
    }
    Task next = queue.choose(nowNs);
    if (next == null) {
      idle.add(core, nowNs);
    } else {
      queued--;
      switchTo(next, nowNs);
    }
  }

  /** The timer has interrupted this core. Threads may change cores, and a slice may be over. */
  public Grant tick(int core, long nowNs) {
    queues[core].charge(nowNs);
    Grant grant = switchIfDue(core, machine.tickInterruptNs(), nowNs);
    if (queued > 0) {
      balancer.evenOut(core, nowNs);
    }
    for (int other = balancer.shareWithIdleCore(core, nowNs);
        other != NO_CORE;
        other = balancer.shareWithIdleCore(core, nowNs)) {
      idle.remove(other, nowNs);
      queued--;
      switchTo(requireNonNull(queues[other].choose(nowNs)), nowNs + machine.ns(Cost.WAKE_LATENCY));
    }
    return grant;
  }

  /** The running thread asks whether another is to preempt it. */
  public Grant offer(int core, Mode mode, long nowNs) {
    return switch (mode) {
      case USER -> grant(core, false);
      case SYSTEM_CALL -> switchIfDue(core, 0, nowNs);
      case INTERRUPT -> switchIfDue(core, machine.wakeInterruptNs(), nowNs);
    };
  }

  private Grant switchIfDue(int core, long interruptNs, long nowNs) {
    RunQueue queue = queues[core];
    Task task = queue.running();
    if (queue.isSwitchDue()) {
      // The interrupt is charged to the thread that it stops, so its rival may well preempt again.
      long switchNs = nowNs + jitter.around(interruptNs);
      Task next = requireNonNull(queue.choose(switchNs));
      if (next != task) {
        switchTo(next, switchNs);
        return Grant.QUEUED;
      }
    }
    return grant(core, false);
  }

  public int busyCores() {
    return queues.length - idle.count();
  }

  private boolean isCrowded() {
    return tasks.size() > queues.length;
  }

  private Grant grant(int core, boolean hasHalted) {
    Grant.Rivals rivals = rivalsAt(core);
    queues[core].maySleepUnseen = rivals == Grant.Rivals.NONE;
    return new Grant(core, rivals, queues[core].dueSinceNs(), hasHalted ? core : NO_CORE);
  }

  public Grant.Rivals rivalsAt(int core) {
    if (queues[core].isSwitchDue()) {
      return Grant.Rivals.DUE;
    }
    if (isCrowded()) {
      return sleepers[core] > 0 ? Grant.Rivals.ASLEEP : Grant.Rivals.AT_TICK;
    }
    boolean isAlone = sleepers[core] == 0 && queues[core].awake() == 1;
    return isAlone ? Grant.Rivals.NONE : Grant.Rivals.AT_TICK;
  }

  /** A thread that comes back from a sleep pays about half as much for that as its waker did. */
  private void switchTo(Task task, long nowNs) {
    long costNs =
        machine.ns(Cost.CONTEXT_SWITCH) + (task.isOnFutex ? machine.ns(Cost.QUICK_WAKE) / 2 : 0);
    waker.wake(task.thread, nowNs + Math.max(1, jitter.around(costNs)));
  }
}
