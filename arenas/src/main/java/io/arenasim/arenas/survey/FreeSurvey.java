package io.arenasim.arenas.survey;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.kernel.PageSet;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.List;

/**
 * What accounts for the resident free memory below an arena's top. The amounts may overlap.
 *
 * @param aboveBlocksBytes above the last block in use: only cached chunks keep it from the top
 * @param largeBytes added to the heap for blocks that a lower mmap threshold would have mapped
 * @param alignedBytes in chunks that aligned requests of their own size pass over
 * @param peakInUseBytes the most that the arena has had in use
 */
public record FreeSurvey(
    long aboveBlocksBytes, long largeBytes, long alignedBytes, long peakInUseBytes) {

  /** Small blocks have moved into any smaller remains of a large one. */
  private static final long LEAST_REMAINS_BYTES = HeapGrowth.LARGE_BYTES / 4;

  /** A heap's header, or the fenceposts at its end, but no chunk beside them. */
  private static final long HEAP_EDGE_BYTES = 64;

  /**
   * Walks the free chunks.
   *
   * @param cachedBlocks the address and then the usable size of each of its blocks in a tcache
   */
  public static FreeSurvey of(
      Allocator allocator, HeapGrowth growth, ArenaContext context, long[] cachedBlocks) {
    PageSet resident = context.memory().resident();
    long[] cached = chunkRanges(cachedBlocks, context.sizes());
    HeapTotals heap = allocator.totals();
    Tally tally = new Tally(growth, resident, heap.topAddress());
    allocator.forEachFree(tally);
    boolean isTopHeldByCache = tally.endsAtTop && heap.fastChunks() > 0;
    for (int at = 0; at < cached.length; at += 2) {
      isTopHeldByCache |= cached[at + 1] == heap.topAddress();
    }
    boolean mayHoldEarlierHeap = cached.length > 0 && allocator.heaps().size() > 1;
    return new FreeSurvey(
        isTopHeldByCache || mayHoldEarlierHeap
            ? aboveBlocks(allocator, resident, cached) - tally.topBytes
            : 0,
        tally.largeBytes,
        Math.min(tally.alignedBytes, growth.alignedBytes()),
        Math.max(growth.peakInUseBytes(), heap.inUseBytes() - heap.foreignBytes()));
  }

  /** Each chunk's start and end. A block borrows the first word of the next chunk. */
  private static long[] chunkRanges(long[] blocks, Sizes sizes) {
    long[] ranges = new long[blocks.length];
    for (int at = 0; at < blocks.length; at += 2) {
      ranges[at] = blocks[at] - sizes.headerBytes();
      ranges[at + 1] = blocks[at] + blocks[at + 1] - sizes.wordBytes();
    }
    return ranges;
  }

  /** Goes down from the end of the newest heap, as trimming would, until a block is in the way. */
  private static long aboveBlocks(Allocator allocator, PageSet resident, long[] cached) {
    Long2LongOpenHashMap startByEnd = new Long2LongOpenHashMap();
    allocator.forEachFree((start, bytes) -> startByEnd.put(start + bytes, start));
    for (int at = 0; at < cached.length; at += 2) {
      startByEnd.put(cached[at + 1], cached[at]);
    }
    List<HeapLayout.Heap> heaps = allocator.heaps();
    long bytes = 0;
    for (int index = heaps.size() - 1; index >= 0; index--) {
      HeapLayout.Heap heap = heaps.get(index);
      long end = heap.start() + heap.bytes();
      long from = end;
      while (!startByEnd.containsKey(from) && end - from < HEAP_EDGE_BYTES) {
        from -= Integer.BYTES;
      }
      while (startByEnd.containsKey(from)) {
        from = startByEnd.remove(from);
      }
      bytes += resident.bytesWithin(from, end);
      if (from - heap.start() > HEAP_EDGE_BYTES) {
        break;
      }
    }
    return bytes;
  }

  private static final class Tally implements Allocator.RangeVisitor {
    private final HeapGrowth growth;
    private final PageSet resident;
    private final long topAddress;
    private long topBytes;
    private long largeBytes;
    private long alignedBytes;
    private boolean endsAtTop;

    Tally(HeapGrowth growth, PageSet resident, long topAddress) {
      this.growth = growth;
      this.resident = resident;
      this.topAddress = topAddress;
    }

    @Override
    public void visit(long start, long bytes) {
      long end = start + bytes;
      endsAtTop |= end == topAddress;
      if (start == topAddress) {
        topBytes = resident.bytesWithin(start, end);
      } else if (growth.isPassedOver(bytes)) {
        alignedBytes += resident.bytesWithin(start, end);
      } else if (bytes >= LEAST_REMAINS_BYTES) {
        largeBytes +=
            Math.min(resident.bytesWithin(start, end), growth.largeBytesWithin(start, end));
      }
    }
  }
}
