package io.arenasim.arenas;

/** The arithmetic of chunk sizes on a 64-bit system. Requests are unsigned. */
public final class Sizes {
  public static final long WORD = 8;
  public static final long ALIGNMENT = 16;

  /** From a chunk's start to its block: the previous chunk's size, then its own. */
  public static final long HEADER = 2 * WORD;

  public static final long MIN_CHUNK = 32;

  /** The span of address space that each heap of a secondary arena reserves. */
  public static final long HEAP_SPAN = 64 << 20;

  public static final int TCACHE_BINS = 64;

  private Sizes() {}

  /** Whether malloc refuses the request outright, as larger than PTRDIFF_MAX. */
  public static boolean isImpossible(long requestBytes) {
    return requestBytes < 0;
  }

  /** A block borrows the next chunk's first word, so it costs one word of header, not two. */
  public static long chunkFor(long requestBytes) {
    long padded = (requestBytes + WORD + ALIGNMENT - 1) & -ALIGNMENT;
    return isBelow(padded, MIN_CHUNK) ? MIN_CHUNK : padded;
  }

  /** The tcache bin for a chunk size, or {@link #TCACHE_BINS} if it is too large for any. */
  public static int tcacheBin(long chunkBytes) {
    return (int) Math.min(TCACHE_BINS, (chunkBytes - MIN_CHUNK) >>> 4);
  }

  public static long chunkOfTcacheBin(int bin) {
    return MIN_CHUNK + bin * ALIGNMENT;
  }

  /** Compares as C compares {@code size_t}. */
  public static boolean isBelow(long left, long right) {
    return Long.compareUnsigned(left, right) < 0;
  }
}
