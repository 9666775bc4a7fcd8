package io.arenasim.workloads;

/**
 * A pointer that a program holds, with what glibc would find in the header before it. It is
 * refilled in place; {@link #store} packs it into {@link #WORDS} longs for tables and messages.
 */
public final class Block {
  public static final int WORDS = 4;

  /** The {@link #arena} of a block that has a mapping of its own. */
  public static final int MAPPED = -1;

  private static final int LOW_BITS = 47;
  private static final long LOW_MASK = (1L << LOW_BITS) - 1;

  /** Zero for NULL. */
  public long address;

  public long requestedBytes;
  public long usableBytes;
  public int arena;

  /** The arena's handle for the chunk; for a mapped block, the bytes mapped before its header. */
  public long chunk;

  /** The thread that allocated it. */
  public int owner;

  /** The site of the call that allocated it; see {@link io.arenasim.traces.Call#site}. */
  public int site;

  public boolean isNull() {
    return address == 0;
  }

  public void clear() {
    address = 0;
    requestedBytes = 0;
    usableBytes = 0;
    arena = 0;
    chunk = 0;
    owner = 0;
    site = 0;
  }

  public void copyFrom(Block other) {
    address = other.address;
    requestedBytes = other.requestedBytes;
    usableBytes = other.usableBytes;
    arena = other.arena;
    chunk = other.chunk;
    owner = other.owner;
    site = other.site;
  }

  /** An address or a size needs 47 bits, which leaves room for the rest; a site is cut in two. */
  public void store(long[] words, int at) {
    words[at] = address | (long) owner << LOW_BITS;
    words[at + 1] = requestedBytes | (long) (site >>> Character.SIZE) << LOW_BITS;
    words[at + 2] = usableBytes | (arena + 1L) << LOW_BITS;
    words[at + 3] = chunk << Character.SIZE | (char) site;
  }

  /** Zeroed words load as NULL. */
  public void load(long[] words, int at) {
    address = words[at] & LOW_MASK;
    owner = (int) (words[at] >>> LOW_BITS);
    requestedBytes = words[at + 1] & LOW_MASK;
    usableBytes = words[at + 2] & LOW_MASK;
    arena = (int) (words[at + 2] >>> LOW_BITS) - 1;
    chunk = words[at + 3] >> Character.SIZE;
    site = (int) (words[at + 1] >>> LOW_BITS) << Character.SIZE | (char) words[at + 3];
  }
}
