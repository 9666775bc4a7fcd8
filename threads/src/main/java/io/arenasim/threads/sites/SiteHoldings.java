package io.arenasim.threads.sites;

import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sums up the blocks that one actor holds, by site and heap. */
public final class SiteHoldings {
  public static final int NO_HEAP = -1;

  /**
   * One site's blocks in one heap.
   *
   * @param heap an index into the heaps' starts, or {@link #NO_HEAP} for mapped blocks
   * @param end of the highest of them
   */
  public record Holding(int key, int heap, long blocks, long bytes, long end) {}

  private static final class Sum {
    long blocks;
    long bytes;
    long end;
  }

  private final long[] heapStarts;
  private final Long2ObjectOpenHashMap<Sum> sums = new Long2ObjectOpenHashMap<>();
  private long lastKeyAndHeap;
  private @Nullable Sum last;

  /** The starts of all heaps of all arenas, in rising order. */
  public SiteHoldings(long[] heapStarts) {
    this.heapStarts = heapStarts;
  }

  public void addLive(Block block) {
    if (!block.isNull()) {
      Sum sum = note(SiteKeys.of(block), block);
      sum.blocks++;
      sum.bytes += block.requestedBytes;
    }
  }

  public void addCached(Block chunk) {
    note(SiteKeys.CACHES, chunk);
  }

  public Holding[] toArray() {
    return sums.long2ObjectEntrySet().stream()
        .map(entry -> holdingOf(entry.getLongKey(), entry.getValue()))
        .toArray(Holding[]::new);
  }

  private static Holding holdingOf(long keyAndHeap, Sum sum) {
    return new Holding(
        (int) (keyAndHeap >> Integer.SIZE), (int) keyAndHeap, sum.blocks, sum.bytes, sum.end);
  }

  private Sum note(int key, Block block) {
    int heap = block.arena == Block.MAPPED ? NO_HEAP : heapOf(block.address);
    long keyAndHeap = (long) key << Integer.SIZE | Integer.toUnsignedLong(heap);
    if (last == null || keyAndHeap != lastKeyAndHeap) {
      lastKeyAndHeap = keyAndHeap;
      last = sums.computeIfAbsent(keyAndHeap, unused -> new Sum());
    }
    Sum sum = last;
    sum.end = Math.max(sum.end, block.address + block.usableBytes);
    return sum;
  }

  private int heapOf(long address) {
    int found = Arrays.binarySearch(heapStarts, address);
    return found >= 0 ? found : -found - 2;
  }
}
