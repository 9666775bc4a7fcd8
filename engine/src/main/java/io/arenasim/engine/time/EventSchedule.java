package io.arenasim.engine.time;

/**
 * Virtual time as actors see it. A thread acts on anything shared only at its <em>turn</em>: when
 * no thread is due earlier, the lower number winning a tie.
 */
public interface EventSchedule {
  /** The order of turns. It uses no counter, so it is the same wherever the threads live. */
  static boolean isBefore(long leftNs, int leftThread, long rightNs, int rightThread) {
    return leftNs < rightNs || (leftNs == rightNs && leftThread < rightThread);
  }

  /** Resumes a thread that is waiting, and that nobody else has woken, at {@code atNs}. */
  void wake(int thread, long atNs);

  /** The running thread must give the lane back before it starts anything at this time or later. */
  long horizonNs();

  /** Whether the running thread, its clock within the horizon, has its turn. */
  boolean isTurn(int thread, long atNs);

  /** Lets every thread that is due earlier run first, and returns at this thread's turn. */
  void awaitTurn(int thread, long atNs);

  /** Notes a change in the program's live bytes, at a time within the horizon. */
  void liveChanged(long atNs, long bytes);
}
