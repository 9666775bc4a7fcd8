package io.arenasim.workloads;

/**
 * A pointer that a program holds, with what glibc would find in the header before it. It is
 * refilled in place; {@link #store} packs it as {@link BlockWords}.
 */
public final class Block {
  public static final int WORDS = 4;

  /** The {@link #arena} of a block that has a mapping of its own. */
  public static final int MAPPED = -1;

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

  public void store(long[] words, int at) {
    BlockWords.set(words, at, address, requestedBytes, usableBytes, arena, chunk, owner, site);
  }

  /** Zeroed words load as NULL. */
  public void load(long[] words, int at) {
    address = BlockWords.address(words, at);
    owner = BlockWords.owner(words, at);
    requestedBytes = BlockWords.requestedBytes(words, at);
    usableBytes = BlockWords.usableBytes(words, at);
    arena = BlockWords.arena(words, at);
    chunk = BlockWords.chunk(words, at);
    site = BlockWords.site(words, at);
  }
}
