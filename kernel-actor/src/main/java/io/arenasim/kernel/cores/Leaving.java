package io.arenasim.kernel.cores;

/** Why a thread gives up its core. */
public enum Leaving {
  /** It sleeps on a lock, a queue or the like, mostly for microseconds, until another wakes it. */
  ON_FUTEX,
  /** It sleeps for a time of its own, or waits for its place in a trace. */
  FOR_A_TIME,
  FOR_GOOD
}
