package io.arenasim.arenas.caches;

/**
 * Tells when an arena is asked for one size again and again. Its requests then take much the same
 * route, so the CPU predicts their branches.
 */
public final class SizeRepeats {
  private static final int LEAST_REPEATS = 8;

  private long lastBytes;
  private int repeats;

  public void note(long chunkBytes) {
    repeats = chunkBytes == lastBytes ? Math.min(LEAST_REPEATS, repeats + 1) : 0;
    lastBytes = chunkBytes;
  }

  public boolean arePredictable() {
    return repeats == LEAST_REPEATS;
  }
}
