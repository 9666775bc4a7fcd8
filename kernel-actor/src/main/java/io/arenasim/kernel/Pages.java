package io.arenasim.kernel;

/** Page arithmetic. */
public final class Pages {
  public static final int SHIFT = 12;
  public static final long BYTES = 1L << SHIFT;

  private Pages() {}

  public static long roundUp(long bytes) {
    return (bytes + BYTES - 1) & -BYTES;
  }

  public static long roundDown(long bytes) {
    return bytes & -BYTES;
  }

  public static boolean isAligned(long address) {
    return address == roundDown(address);
  }
}
