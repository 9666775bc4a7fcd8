package io.arenasim.arenas;

import org.jspecify.annotations.Nullable;

/** An arena's reply to a request that needs its lock. */
public sealed interface Outcome {
  long elapsedNs();

  /** Nothing was done, since {@code holder} has the lock. */
  record Busy(int holder, long elapsedNs) implements Outcome {}

  /**
   * Nothing was done: the thread is still busy letting go of this lock the last time, or waits for
   * the header of the chunk that it frees.
   */
  record Delayed(long elapsedNs) implements Outcome {}

  /** Nothing was done, since it may take the kernel or the globals, and those are out of reach. */
  record NeedsKernel() implements Outcome {
    @Override
    public long elapsedNs() {
      return 0;
    }
  }

  /**
   * The request was served.
   *
   * @param block what was allocated, if anything
   * @param route see {@link Route}
   * @param stashed for the caller's tcache; see {@link Stash}
   * @param newTcache null unless the arena tried to make that tcache
   * @param holdNs zero if the lock was not taken
   * @param queuedBehind whose hold a {@link Locking#QUEUE} request had to wait out
   */
  record Done(
      @Nullable Placed block,
      long route,
      long[] stashed,
      Stash.@Nullable NewTcache newTcache,
      long elapsedNs,
      long lockedAfterNs,
      long holdNs,
      long queuedNs,
      int queuedBehind)
      implements Outcome {}
}
