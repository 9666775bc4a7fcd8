package io.arenasim.workloads;

/**
 * A {@link Block} packed into {@link Block#WORDS} longs, for tables and messages. An address or a
 * size needs 47 bits, which leaves room for the rest; a site is cut in two. Zeros stand for NULL.
 */
public final class BlockWords {
  private static final int LOW_BITS = 47;
  private static final long LOW_MASK = (1L << LOW_BITS) - 1;

  private BlockWords() {}

  public static long address(long[] words, int at) {
    return words[at] & LOW_MASK;
  }

  public static long requestedBytes(long[] words, int at) {
    return words[at + 1] & LOW_MASK;
  }

  public static long usableBytes(long[] words, int at) {
    return words[at + 2] & LOW_MASK;
  }

  public static int arena(long[] words, int at) {
    return (int) (words[at + 2] >>> LOW_BITS) - 1;
  }

  public static long chunk(long[] words, int at) {
    return words[at + 3] >> Character.SIZE;
  }

  static int owner(long[] words, int at) {
    return (int) (words[at] >>> LOW_BITS);
  }

  static int site(long[] words, int at) {
    return (int) (words[at + 1] >>> LOW_BITS) << Character.SIZE | (char) words[at + 3];
  }

  public static void set(
      long[] words,
      int at,
      long address,
      long requestedBytes,
      long usableBytes,
      int arena,
      long chunk,
      int owner,
      int site) {
    words[at] = address | (long) owner << LOW_BITS;
    words[at + 1] = requestedBytes | (long) (site >>> Character.SIZE) << LOW_BITS;
    words[at + 2] = usableBytes | (arena + 1L) << LOW_BITS;
    words[at + 3] = chunk << Character.SIZE | (char) site;
  }

  /** Whether it is neither NULL nor mapped. */
  public static boolean isInHeap(long[] words, int at) {
    return address(words, at) != 0 && arena(words, at) != Block.MAPPED;
  }

  /** Leaves NULL behind. */
  public static void move(long[] words, int at, long[] to, int toAt) {
    to[toAt] = words[at];
    to[toAt + 1] = words[at + 1];
    to[toAt + 2] = words[at + 2];
    to[toAt + 3] = words[at + 3];
    words[at] = 0;
    words[at + 1] = 0;
    words[at + 2] = 0;
    words[at + 3] = 0;
  }

  /** Copies a block, as it is for a new request. */
  public static void reuse(
      long[] words, int at, long[] to, int toAt, long requestedBytes, int owner, int site) {
    long address = address(words, at);
    long sizeAndArena = words[at + 2];
    long chunk = chunk(words, at);
    to[toAt] = address | (long) owner << LOW_BITS;
    to[toAt + 1] = requestedBytes | (long) (site >>> Character.SIZE) << LOW_BITS;
    to[toAt + 2] = sizeAndArena;
    to[toAt + 3] = chunk << Character.SIZE | (char) site;
  }
}
