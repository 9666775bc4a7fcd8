package io.arenasim.experiments.run;

/**
 * When the {@link Trimmer} is next due. Like a real one, it sleeps for a whole period after each
 * trim, so that however long a trim holds a lock, the threads that wait for it get their turn.
 */
final class TrimClock {
  /** Further trims of a process in which nothing has happened are left out. */
  private static final int MAX_IDLE_TRIMS = 1000;

  private final long periodNs;
  private long nextNs;
  private long restedNs;
  private boolean isTrimming;
  private long trims;
  private long idleUntilNs;
  private int idleTrims;

  /** A period of zero never comes due. */
  TrimClock(long periodNs) {
    this.periodNs = periodNs;
    nextNs = periodNs == 0 ? Long.MAX_VALUE : periodNs;
  }

  long nextNs() {
    return nextNs;
  }

  /** How many trims have ended. */
  long trims() {
    return trims;
  }

  /**
   * Moves on from {@link #nextNs}, and says whether a trim starts at that time.
   *
   * @param dueNs when a thread is next due
   */
  boolean advance(long dueNs) {
    long nowNs = nextNs;
    if (isTrimming || nowNs < restedNs) {
      nextNs = isTrimming ? nowNs + periodNs : restedNs;
      return false;
    }
    idleTrims = dueNs == idleUntilNs ? idleTrims + 1 : 0;
    idleUntilNs = dueNs;
    nextNs = (idleTrims < MAX_IDLE_TRIMS ? nowNs : Math.max(nowNs, dueNs)) + periodNs;
    isTrimming = true;
    return true;
  }

  void onTrimEnded(long atNs) {
    isTrimming = false;
    restedNs = atNs + periodNs;
    trims++;
  }
}
