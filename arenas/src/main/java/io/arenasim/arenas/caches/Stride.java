package io.arenasim.arenas.caches;

/**
 * Tells when a core moves through a heap in even steps, as it does with blocks of one size. The CPU
 * then fetches the next headers before they are needed.
 */
public final class Stride {
  /** The CPU seldom fetches beyond a page, so longer steps gain little. */
  private static final long LONGEST_BYTES = 1024;

  private static final int LEAST_REPEATS = 2;
  private static final int STEPS_AHEAD = 4;

  private long lastAddress;
  private long stepBytes;
  private int repeats;

  /** The core has taken or freed the chunk at this address. */
  public void note(long address) {
    long bytes = address - lastAddress;
    boolean isEven = bytes == stepBytes && bytes != 0 && Math.abs(bytes) <= LONGEST_BYTES;
    repeats = isEven ? Math.min(LEAST_REPEATS, repeats + 1) : 0;
    stepBytes = bytes;
    lastAddress = address;
  }

  /** Whether the line at this address is on its way already. */
  public boolean leadsTo(long address) {
    long aheadBytes = (address - lastAddress) * Long.signum(stepBytes);
    return repeats == LEAST_REPEATS
        && aheadBytes >= 0
        && aheadBytes < STEPS_AHEAD * Math.abs(stepBytes);
  }
}
