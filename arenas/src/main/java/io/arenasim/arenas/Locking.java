package io.arenasim.arenas;

/** How a thread takes an arena's lock. */
public enum Locking {
  /** Not at all: the process has a single thread. */
  NONE,
  /** Only if it is free. */
  TRY,
  /** If it is held, the thread will wait on the futex. */
  FIRST,
  /** The thread is back from the futex. */
  AGAIN,
  /** The call is under way and cannot be put off, so any wait is only added to its time. */
  QUEUE
}
