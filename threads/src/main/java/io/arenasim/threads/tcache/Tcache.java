package io.arenasim.threads.tcache;

import static io.arenasim.workloads.Block.WORDS;
import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.TcacheSettings;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockWords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * glibc's {@code tcache_perthread_struct}: a thread's own stacks of small freed chunks, one per
 * size. Using it takes no lock.
 */
public sealed class Tcache permits MirroredTcache {

  private static final long[] EMPTY = {};

  /** By bin, its blocks as {@link BlockWords}, oldest first. */
  private final long[][] entries = new long[Sizes.TCACHE_BINS][];

  private final Sizes sizes;
  private final TcacheSettings settings;
  private final int capacity;
  private final boolean largeBinsAreExact;

  /** Free places by bin. It has no bins while the thread has no tcache. */
  private char[] room = Stash.NO_ROOM;

  private char @Nullable [] sentRoom;

  /** The block that holds the tcache itself. */
  private @Nullable Block own;

  private @Nullable LargeTcache large;
  private boolean isAwaited = true;

  public Tcache(Setup setup) {
    sizes = setup.sizes();
    settings = TcacheSettings.of(setup);
    capacity = settings.count();
    largeBinsAreExact = setup.has(Trait.LARGE_TCACHE_IS_EXACT);
    Arrays.fill(entries, EMPTY);
  }

  public boolean isOpen() {
    return own != null;
  }

  /** Whether the thread has none yet, but may get one. */
  public final boolean isAwaited() {
    return isAwaited;
  }

  /** Whether the thread has none, and a call with this size may give it one. */
  public final boolean mayBeMadeFor(long requestBytes) {
    return isAwaited && capacity > 0 && covers(sizes.chunkFor(requestBytes));
  }

  public final TcacheSettings settings() {
    return settings;
  }

  /** Whether it has a bin for this size, once it is open. */
  public final boolean covers(long chunkBytes) {
    return !Sizes.isBelow(settings.maxChunkBytes(), chunkBytes);
  }

  public void open(Block ownBlock) {
    own = ownBlock;
    isAwaited = false;
    room = settings.emptyRoom();
    sentRoom = null;
    large = isLarge(settings.maxChunkBytes()) ? new LargeTcache(capacity) : null;
  }

  /**
   * Ends the tcache for good, and returns its blocks in the order in which glibc frees them, its
   * own last.
   */
  public List<Block> close() {
    List<Block> blocks = contentsAndOwn();
    own = null;
    large = null;
    isAwaited = false;
    room = Stash.NO_ROOM;
    sentRoom = null;
    return blocks;
  }

  /** After {@link #close}: the thread may get a tcache again. */
  public final void reset() {
    isAwaited = true;
    sentRoom = null;
  }

  /** Whether it is open, and a request that the small bins miss goes straight to an arena. */
  public final boolean hasOnlySmallBins() {
    return own != null && large == null;
  }

  /** Whether {@link #take} would succeed. */
  public final boolean canServe(long requestBytes) {
    int bin = sizes.tcacheBinFor(requestBytes);
    return bin < room.length && room[bin] != capacity;
  }

  /** Whether {@link #offer} would keep a heap's block of this size. */
  public final boolean hasRoomFor(long usableBytes) {
    int bin = sizes.tcacheBinFor(usableBytes);
    return bin < room.length && room[bin] != 0;
  }

  /** Takes the newest block that serves this request, if there is one. */
  public boolean take(long requestBytes, Block into) {
    if (!canServe(requestBytes)) {
      return false;
    }
    int bin = sizes.tcacheBinFor(requestBytes);
    load(bin, count(bin) - 1, into);
    room[bin]++;
    sentRoom = null;
    return true;
  }

  /** As {@link #take}, from the large bins. */
  public boolean takeLarge(long requestBytes, Block into) {
    return takeLarge(requestBytes, largeBinsAreExact, 1, into);
  }

  private boolean takeLarge(long requestBytes, boolean isExact, long alignment, Block into) {
    if (large == null || requestBytes < 0) {
      return false;
    }
    long chunkBytes = sizes.chunkFor(requestBytes);
    return isLarge(chunkBytes) && large.take(chunkBytes, isExact, alignment, into);
  }

  /** As {@link #take}, for the newest block that happens to be aligned. */
  public boolean takeAligned(long requestBytes, long alignment, Block into) {
    int bin = sizes.tcacheBinFor(requestBytes);
    for (int index = bin < room.length ? count(bin) - 1 : -1; index >= 0; index--) {
      long[] stack = entries[bin];
      if ((BlockWords.address(stack, index * WORDS) & (alignment - 1)) == 0) {
        load(bin, index, into);
        room[bin]++;
        System.arraycopy(
            stack, (index + 1) * WORDS, stack, index * WORDS, (count(bin) - index) * WORDS);
        sentRoom = null;
        return true;
      }
    }
    return takeLarge(requestBytes, true, alignment, into);
  }

  /** Keeps a freed block if its bin has room. */
  public boolean offer(Block block) {
    if (!hasRoomFor(block.usableBytes) || block.arena == Block.MAPPED) {
      return false;
    }
    push(sizes.tcacheBinFor(block.usableBytes), block.address, block.arena, (int) block.chunk);
    return true;
  }

  /** As {@link #offer}, for the large bins. */
  public boolean offerLarge(Block block, long chunkBytes) {
    if (!hasLargeRoomFor(chunkBytes) || (block.arena == Block.MAPPED && !largeBinsAreExact)) {
      return false;
    }
    requireNonNull(large).put(block, chunkBytes);
    return true;
  }

  final boolean hasLargeRoomFor(long chunkBytes) {
    return large != null && isLarge(chunkBytes) && large.hasRoomFor(chunkBytes);
  }

  private boolean isLarge(long chunkBytes) {
    return covers(chunkBytes) && sizes.tcacheBin(chunkBytes) == Sizes.TCACHE_BINS;
  }

  /** Takes in what an arena stashed. */
  public void receive(int arena, long[] stashed) {
    for (int at = 0; at < stashed.length; at += Stash.WORDS) {
      push(
          Stash.binOf(stashed, at),
          Stash.addressOf(stashed, at),
          arena,
          Stash.chunkOf(stashed, at));
    }
  }

  /** A copy of the free places by bin, for a message. */
  public char[] room() {
    if (sentRoom == null) {
      sentRoom = isOpen() || isAwaited ? room.clone() : Stash.full();
    }
    return sentRoom;
  }

  public long chunkBytes() {
    long bytes = large == null ? 0 : large.chunkBytes();
    for (int bin = 0; bin < room.length; bin++) {
      bytes += count(bin) * sizes.chunkOfTcacheBin(bin);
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
    if (large != null) {
      blocks.addAll(large.contents());
    }
    return blocks;
  }

  /** Every chunk that is in use only because of this tcache. */
  public List<Block> contentsAndOwn() {
    List<Block> blocks = contents();
    if (own != null) {
      blocks.add(own);
    }
    return blocks;
  }

  final int count(int bin) {
    return capacity - room[bin];
  }

  final Sizes sizes() {
    return sizes;
  }

  final long[] stack(int bin) {
    return entries[bin];
  }

  /** The free places by bin, for one who may change them. */
  final char[] openRoom() {
    sentRoom = null;
    return room;
  }

  void push(int bin, long address, int arena, int chunk) {
    int at = count(bin) * WORDS;
    if (at == entries[bin].length) {
      entries[bin] = Arrays.copyOf(entries[bin], Math.max(8 * WORDS, at * 2));
    }
    long usableBytes = sizes.chunkOfTcacheBin(bin) - sizes.wordBytes();
    BlockWords.set(entries[bin], at, address, 0, usableBytes, arena, chunk, 0, 0);
    room[bin]--;
    sentRoom = null;
  }

  private void load(int bin, int index, Block into) {
    long[] stack = entries[bin];
    into.address = BlockWords.address(stack, index * WORDS);
    into.usableBytes = BlockWords.usableBytes(stack, index * WORDS);
    into.arena = BlockWords.arena(stack, index * WORDS);
    into.chunk = BlockWords.chunk(stack, index * WORDS);
  }
}
