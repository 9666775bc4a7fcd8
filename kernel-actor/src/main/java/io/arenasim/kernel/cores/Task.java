package io.arenasim.kernel.cores;

/** A thread, as the scheduler sees it. */
final class Task {
  final int thread;

  /** How much it has lately wanted a core. A new thread is taken to be busy. */
  final RecentLoad load = new RecentLoad(1);

  /** The one at which it runs, queues, or did so last. */
  int core = CoreScheduler.NO_CORE;

  /** The CPU time that it has had, on a scale that only its queue shares. */
  long usedNs;

  /** The value of {@link #usedNs} at which its slice is over. */
  long deadlineNs;

  /** How much less than its share it had had when it left a queue. */
  long lagNs;

  long ranUntilNs = Long.MIN_VALUE;

  /** Whether a queue counts it, which one may do for some time after it has gone to sleep. */
  boolean isCounted;

  boolean isAsleep = true;

  /** Whether its last sleep was on a futex. */
  boolean isOnFutex;

  Task(int thread) {
    this.thread = thread;
  }
}
