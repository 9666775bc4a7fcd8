package io.arenasim.arenas.caches;

/**
 * Tells when one core is freeing block after block into an arena's fastbins. It needs no lock for
 * that, so it keeps taking their cache line from a core that is emptying them.
 */
public final class FastFrees {
  /** Fewer in a row also happen by chance, when a tcache bin overflows. */
  private static final int LEAST_RUN = 8;

  private static final int GAP_TRANSFERS = 3;

  private final long longestGapNs;
  private long lastUser;
  private long runEndsNs;
  private int run;

  public FastFrees(long lineTransferNs) {
    longestGapNs = GAP_TRANSFERS * lineTransferNs;
  }

  public void note(long user, long nowNs) {
    run = user == lastUser && nowNs < runEndsNs ? Math.min(LEAST_RUN, run + 1) : 1;
    lastUser = user;
    runEndsNs = nowNs + longestGapNs;
  }

  public boolean raceWith(long user, long nowNs) {
    return run == LEAST_RUN && user != lastUser && nowNs < runEndsNs;
  }
}
