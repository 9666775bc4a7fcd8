package io.arenasim.threads;

import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Consumer;

/**
 * The blocks that a program never freed.
 *
 * @param edges for some of the blocks, three words each: owner, first byte and last byte
 */
public record HeldBlocks(Group[] groups, long[] edges) {
  public static final int EDGE_WORDS = 3;

  /** The blocks of one thread whose sizes lie between the same two powers of two. */
  public record Group(int thread, long minBytes, long maxBytes, long blocks, long bytes) {
    public long key() {
      return keyOf(thread, minBytes);
    }

    public Group plus(Group other) {
      return new Group(
          thread,
          Math.min(minBytes, other.minBytes),
          Math.max(maxBytes, other.maxBytes),
          blocks + other.blocks,
          bytes + other.bytes);
    }
  }

  static HeldBlocks of(Consumer<Consumer<Block>> forEachLive, int maxEdges) {
    Long2ObjectOpenHashMap<Group> groups = new Long2ObjectOpenHashMap<>();
    LongArrayList edges = new LongArrayList();
    forEachLive.accept(
        block -> {
          if (block.isNull()) {
            return;
          }
          long bytes = block.requestedBytes;
          groups.merge(
              keyOf(block.owner, bytes),
              new Group(block.owner, bytes, bytes, 1, bytes),
              Group::plus);
          if (bytes > 0 && edges.size() / EDGE_WORDS < maxEdges) {
            edges.addElements(
                edges.size(), new long[] {block.owner, block.address, block.address + bytes - 1});
          }
        });
    return new HeldBlocks(groups.values().toArray(Group[]::new), edges.toLongArray());
  }

  private static long keyOf(int thread, long bytes) {
    return (long) thread << Byte.SIZE | (Long.SIZE - Long.numberOfLeadingZeros(bytes));
  }
}
