package io.arenasim.arenas;

/**
 * The thread behind a request to an arena.
 *
 * @param turnNs when its call took effect; every step of one call locks from this instant
 * @param waitedNs how long it has been after the lock
 * @param tcacheRoom the free places in each bin of its tcache; never changed once sent
 */
public record Caller(
    int thread,
    int core,
    long turnNs,
    long nowNs,
    Locking locking,
    long waitedNs,
    char[] tcacheRoom,
    Filling filling) {

  /** How the thread takes the lock. */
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
}
