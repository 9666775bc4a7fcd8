package io.arenasim.threads.malloc;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.workloads.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A thread's own stacks of small freed chunks, one per size. Using it takes no lock. */
public sealed class Tcache permits MirroredTcache {
  /** What glibc allocates for it: a count and a pointer for each bin. */
  static final long STRUCT_BYTES = Sizes.TCACHE_BINS * (Short.BYTES + Sizes.WORD);

  private static final long DEFAULT_COUNT = 7;
  private static final long DEFAULT_MAX_BYTES = 1032;

  /** An entry is the block's address, then its arena and handle. */
  private static final int WORDS = 2;

  private static final long[] EMPTY = {};

  private final long[][] entries = new long[Sizes.TCACHE_BINS][];
  private final int capacity;
  private final int binsWhenOpen;

  /** Free places by bin. It has no bins while the thread has no tcache. */
  private char[] room = Stash.NO_ROOM;

  private char @Nullable [] sentRoom;

  Tcache(Tunables tunables) {
    capacity = tunables.values().getOrDefault(Tunable.TCACHE_COUNT, DEFAULT_COUNT).intValue();
    long maxBytes = tunables.values().getOrDefault(Tunable.TCACHE_MAX, DEFAULT_MAX_BYTES);
    binsWhenOpen = Sizes.tcacheBin(Sizes.chunkFor(maxBytes)) + 1;
    Arrays.fill(entries, EMPTY);
  }

  public boolean isOpen() {
    return room.length > 0;
  }

  void open() {
    room = new char[binsWhenOpen];
    Arrays.fill(room, (char) capacity);
    sentRoom = null;
  }

  /** Ends the tcache, and returns its blocks in the order in which glibc frees them. */
  List<Block> close() {
    List<Block> blocks = contents();
    room = Stash.NO_ROOM;
    sentRoom = null;
    return blocks;
  }

  /** Takes the newest block that serves this request, if there is one. */
  boolean take(long requestBytes, Block into) {
    int bin = Sizes.tcacheBin(Sizes.chunkFor(requestBytes));
    if (bin >= room.length || room[bin] == capacity || Sizes.isImpossible(requestBytes)) {
      return false;
    }
    load(bin, count(bin) - 1, into);
    room[bin]++;
    sentRoom = null;
    return true;
  }

  /** As {@link #take}, for the newest block that happens to be aligned. */
  boolean takeAligned(long requestBytes, long alignment, Block into) {
    int bin = Sizes.tcacheBin(Sizes.chunkFor(requestBytes));
    for (int index = bin < room.length ? count(bin) - 1 : -1; index >= 0; index--) {
      long[] stack = entries[bin];
      if ((stack[index * WORDS] & (alignment - 1)) == 0) {
        load(bin, index, into);
        room[bin]++;
        System.arraycopy(
            stack, (index + 1) * WORDS, stack, index * WORDS, (count(bin) - index) * WORDS);
        sentRoom = null;
        return true;
      }
    }
    return false;
  }

  /** Keeps a freed block if its bin has room. */
  boolean offer(Block block) {
    int bin = Sizes.tcacheBin(block.usableBytes + Sizes.WORD);
    if (bin >= room.length || room[bin] == 0 || block.arena == Block.MAPPED) {
      return false;
    }
    push(bin, block.address, block.arena, (int) block.chunk);
    return true;
  }

  /** Takes in what an arena stashed. */
  void receive(int arena, long[] stashed) {
    for (int at = 0; at < stashed.length; at += Stash.WORDS) {
      push(
          Stash.binOf(stashed, at),
          Stash.addressOf(stashed, at),
          arena,
          Stash.chunkOf(stashed, at));
    }
  }

  /** A copy of the free places by bin, for a message. */
  char[] room() {
    if (sentRoom == null) {
      sentRoom = room.clone();
    }
    return sentRoom;
  }

  public long chunkBytes() {
    long bytes = 0;
    for (int bin = 0; bin < room.length; bin++) {
      bytes += count(bin) * Sizes.chunkOfTcacheBin(bin);
    }
    return bytes;
  }

  /** Smallest size first, and within a size the newest first. */
  public List<Block> contents() {
    List<Block> blocks = new ArrayList<>();
    for (int bin = 0; bin < room.length; bin++) {
      for (int index = count(bin) - 1; index >= 0; index--) {
        Block block = new Block();
        load(bin, index, block);
        blocks.add(block);
      }
    }
    return blocks;
  }

  final int count(int bin) {
    return capacity - room[bin];
  }

  void push(int bin, long address, int arena, int chunk) {
    int at = count(bin) * WORDS;
    if (at == entries[bin].length) {
      entries[bin] = Arrays.copyOf(entries[bin], Math.max(8 * WORDS, at * 2));
    }
    entries[bin][at] = address;
    entries[bin][at + 1] = (long) arena << Integer.SIZE | chunk;
    room[bin]--;
    sentRoom = null;
  }

  private void load(int bin, int index, Block into) {
    long home = entries[bin][index * WORDS + 1];
    into.address = entries[bin][index * WORDS];
    into.usableBytes = Sizes.chunkOfTcacheBin(bin) - Sizes.WORD;
    into.arena = (int) (home >>> Integer.SIZE);
    into.chunk = (int) home;
  }
}
