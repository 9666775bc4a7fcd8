package io.arenasim.arenas;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** The caller's tcache as an arena sees it during one request: its room, and what goes into it. */
public final class Stash {
  /**
   * A chunk for the caller's tcache takes these words of a reply: its bin and handle, and block.
   */
  public static final int WORDS = 2;

  /** The room of a caller that has no tcache yet. */
  public static final char[] NO_ROOM = {};

  /**
   * The arena tried to make the caller's tcache.
   *
   * @param block null if there was no memory for it
   */
  public record NewTcache(@Nullable Placed block) {}

  private static final long[] NOTHING = {};
  private static final char[] FULL = {0};

  private final LongArrayList entries = new LongArrayList();
  private final int[] added = new int[Sizes.TCACHE_BINS];
  private final Sizes sizes;
  private char[] room = NO_ROOM;
  private @Nullable NewTcache made;

  Stash(Sizes sizes) {
    this.sizes = sizes;
  }

  public static int binOf(long[] stashed, int at) {
    return (int) (stashed[at] >>> Integer.SIZE);
  }

  public static int chunkOf(long[] stashed, int at) {
    return (int) stashed[at];
  }

  public static long addressOf(long[] stashed, int at) {
    return stashed[at + 1];
  }

  /** The room of a caller that takes no chunk, and wants no tcache made. */
  public static char[] full() {
    return FULL;
  }

  /** Starts a request by a caller whose tcache bins have these many free places. */
  public void begin(char[] callersRoom) {
    room = callersRoom;
    made = null;
  }

  public boolean awaitsTcache() {
    return room.length == 0;
  }

  /** The rest of this request sees a tcache with this room, and the caller is told of it. */
  public void replaceTcache(char[] newRoom, @Nullable Placed block) {
    room = newRoom;
    made = new NewTcache(block);
  }

  @Nullable NewTcache newTcache() {
    return made;
  }

  public boolean hasRoomFor(long chunkBytes) {
    int bin = sizes.tcacheBin(chunkBytes);
    return bin < room.length && added[bin] < room[bin];
  }

  public void put(int chunk, long chunkBytes, long address) {
    int bin = sizes.tcacheBin(chunkBytes);
    added[bin]++;
    entries.add((long) bin << Integer.SIZE | chunk);
    entries.add(address);
  }

  /** Takes back the chunk that was put last. */
  public int takeLast() {
    entries.popLong();
    long entry = entries.popLong();
    added[(int) (entry >>> Integer.SIZE)]--;
    return (int) entry;
  }

  /** Ends the request, and returns what was put, in order. */
  public long[] drain() {
    if (entries.isEmpty()) {
      return NOTHING;
    }
    long[] stashed = entries.toLongArray();
    for (int at = 0; at < stashed.length; at += WORDS) {
      added[binOf(stashed, at)] = 0;
    }
    entries.clear();
    return stashed;
  }
}
