package io.arenasim.arenas.survey;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.kernel.PageSet;
import it.unimi.dsi.fastutil.longs.Long2LongAVLTreeMap;
import it.unimi.dsi.fastutil.longs.Long2LongSortedMap;

/** Remembers which requests made an arena's heaps grow, since a free chunk does not tell. */
public final class HeapGrowth {
  /** The mmap threshold that glibc starts with. */
  public static final long LARGE_BYTES = 128 << 10;

  private static final long GROWS = Route.GREW.bit() | Route.HEAP_ADDED.bit() | Route.BREAK.bit();
  private static final long EXTENDS = GROWS | Route.TOP.bit();
  private static final int MAX_ALIGNED_SIZES = 1024;

  private final Allocator allocator;
  private final Sizes sizes;
  private final PageSet largePages;

  /** From an aligned block's chunk size to the room that its request looks for. */
  private final Long2LongSortedMap alignedRooms = new Long2LongAVLTreeMap();

  private long alignedBytes;
  private long peakInUseBytes;

  public HeapGrowth(Allocator allocator, ArenaContext context) {
    this.allocator = allocator;
    this.sizes = context.sizes();
    this.largePages = new PageSet(context.platform());
  }

  /** Sees every block that the arena hands out. */
  public void onPlaced(Operation operation, Placed block, long route) {
    // Fast path: the block took the place of an earlier one.
    if ((route & EXTENDS) == 0 || block.isMapped()) {
      return;
    }
    boolean isLarge = operation.requestBytes() >= LARGE_BYTES;
    if (isLarge) {
      largePages.add(block.address(), block.address() + block.usableBytes());
    }
    if (operation instanceof Operation.AllocateAligned aligned) {
      onAligned(aligned);
    }
    if (isLarge || (route & GROWS) != 0) {
      HeapTotals heap = allocator.totals();
      peakInUseBytes = Math.max(peakInUseBytes, heap.inUseBytes() - heap.foreignBytes());
      long topEnd = heap.topAddress() + heap.topBytes();
      if (!isLarge && block.address() < topEnd) {
        largePages.remove(Math.max(block.address(), heap.topAddress()), topEnd);
      }
    }
  }

  /** The most that was in use when a heap grew: what this arena has needed by itself. */
  long peakInUseBytes() {
    return peakInUseBytes;
  }

  /** How much of a range was added for blocks that the first mmap threshold would have mapped. */
  long largeBytesWithin(long start, long end) {
    return largePages.bytesWithin(start, end);
  }

  /** What aligned requests took from the top although free chunks held as much as they needed. */
  long alignedBytes() {
    return alignedBytes;
  }

  /** Whether a free chunk would hold such an aligned block, and yet its request passes it over. */
  boolean isPassedOver(long chunkBytes) {
    if (alignedRooms.isEmpty() || chunkBytes < alignedRooms.firstLongKey()) {
      return false;
    }
    return chunkBytes < alignedRooms.get(alignedRooms.headMap(chunkBytes + 1).lastLongKey());
  }

  private void onAligned(Operation.AllocateAligned request) {
    long chunkBytes = sizes.chunkFor(request.requestBytes());
    if (allocator.totals().binnedBytes() >= chunkBytes) {
      long roomBytes = sizes.roomForAligned(request.alignment(), request.requestBytes());
      alignedBytes += roomBytes;
      if (alignedRooms.size() < MAX_ALIGNED_SIZES) {
        // malloc rounds the room up to a chunk once more.
        alignedRooms.mergeLong(chunkBytes, sizes.chunkFor(roomBytes), Math::max);
      }
    }
  }
}
