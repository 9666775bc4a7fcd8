package io.arenasim.workloads;

/**
 * A {@link Block} packed into {@link Block#WORDS} longs, for tables and messages. An address or a
 * size takes the high 47 bits of its word, which leaves room for the rest; a site is cut in two.
 * Zeros stand for NULL.
 */
public final class BlockWords {
  private static final int LOW_BITS = 17;
  private static final int LOW_MASK = (1 << LOW_BITS) - 1;

  private static final int ADDRESS_AND_ARENA = 0;
  private static final int REQUEST_AND_OWNER = 1;
  private static final int USABLE_AND_SITE = 2;
  private static final int CHUNK_AND_SITE = 3;

  private BlockWords() {}

  public static long address(long[] words, int at) {
    return words[at + ADDRESS_AND_ARENA] >>> LOW_BITS;
  }

  public static long requestedBytes(long[] words, int at) {
    return words[at + REQUEST_AND_OWNER] >>> LOW_BITS;
  }

  public static long usableBytes(long[] words, int at) {
    return words[at + USABLE_AND_SITE] >>> LOW_BITS;
  }

  public static int arena(long[] words, int at) {
    return ((int) words[at + ADDRESS_AND_ARENA] & LOW_MASK) - 1;
  }

  public static long chunk(long[] words, int at) {
    return words[at + CHUNK_AND_SITE] >> Character.SIZE;
  }

  public static int owner(long[] words, int at) {
    return (int) words[at + REQUEST_AND_OWNER] & LOW_MASK;
  }

  public static int site(long[] words, int at) {
    return (int) words[at + USABLE_AND_SITE] << Character.SIZE | (char) words[at + CHUNK_AND_SITE];
  }

  /** Whether it is neither NULL nor mapped. */
  public static boolean isInHeap(long[] words, int at) {
    return address(words, at) != 0 && arena(words, at) != Block.MAPPED;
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
    words[at + CHUNK_AND_SITE] = chunk << Character.SIZE | (char) site;
    words[at + ADDRESS_AND_ARENA] = address << LOW_BITS | (arena + 1);
    words[at + REQUEST_AND_OWNER] = requestedBytes << LOW_BITS | owner;
    words[at + USABLE_AND_SITE] = usableBytes << LOW_BITS | site >>> Character.SIZE;
  }

  /** Copies a block as it is for a new request. */
  public static void reuse(
      long[] words, int at, long[] to, int toAt, long requestedBytes, int owner, int site) {
    long chunk = chunk(words, at);
    long addressAndArena = words[at + ADDRESS_AND_ARENA];
    long usableBytes = usableBytes(words, at);
    to[toAt + CHUNK_AND_SITE] = chunk << Character.SIZE | (char) site;
    to[toAt + ADDRESS_AND_ARENA] = addressAndArena;
    to[toAt + USABLE_AND_SITE] = usableBytes << LOW_BITS | site >>> Character.SIZE;
    to[toAt + REQUEST_AND_OWNER] = requestedBytes << LOW_BITS | owner;
  }

  /** Copies a block without its request. */
  public static void release(long[] words, int at, long[] to, int toAt) {
    long chunkAndSite = words[at + CHUNK_AND_SITE];
    long addressAndArena = words[at + ADDRESS_AND_ARENA];
    long usableAndSite = words[at + USABLE_AND_SITE];
    to[toAt + CHUNK_AND_SITE] = chunkAndSite;
    to[toAt + ADDRESS_AND_ARENA] = addressAndArena;
    to[toAt + USABLE_AND_SITE] = usableAndSite;
  }

  public static void clear(long[] words, int at) {
    words[at + ADDRESS_AND_ARENA] = 0;
    words[at + REQUEST_AND_OWNER] = 0;
    words[at + USABLE_AND_SITE] = 0;
    words[at + CHUNK_AND_SITE] = 0;
  }
}
