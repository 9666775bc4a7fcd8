package io.arenasim.arenas;

import io.arenasim.kernel.PageSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Iterator;

/** Writes the blocks that an arena hands out, and keeps count of what their owners leave unused. */
final class BlockWriter {
  private record Extent(long start, long end) {}

  private final Allocator allocator;
  private final ArenaContext context;

  /** By chunk, the live blocks in the arena's heaps that may have pages which are not resident. */
  private final Long2ObjectOpenHashMap<Extent> partlyWritten = new Long2ObjectOpenHashMap<>();

  private long oldTopBlock;
  private long oldDirtyEnd;

  BlockWriter(Allocator allocator, ArenaContext context) {
    this.allocator = allocator;
    this.context = context;
  }

  /** Comes before each operation. */
  void prepare(Filling filling) {
    if (filling == Filling.ZEROS) {
      oldTopBlock = allocator.totals().topAddress() + context.sizes().headerBytes();
      oldDirtyEnd = allocator.dirtyTopEnd();
    }
  }

  void write(Placed block, long requestBytes, Filling filling) {
    if (filling.coversAll(requestBytes, context.platform())) {
      context.memory().write(block, requestBytes);
    } else if (!block.isMapped()) {
      long end = block.address() + requestBytes;
      if (filling == Filling.ZEROS) {
        long clearedEnd = block.address() == oldTopBlock ? Math.min(end, oldDirtyEnd) : end;
        context.memory().touch(block.address(), Math.max(1, clearedEnd - block.address()));
      }
      partlyWritten.put(block.chunk(), new Extent(block.address(), end));
    }
  }

  /** The chunk is about to be freed or resized. */
  void forget(long chunk) {
    if (!partlyWritten.isEmpty()) {
      partlyWritten.remove(chunk);
    }
  }

  /** The bytes of live blocks that lie on pages which are not resident. */
  long unwrittenBytes() {
    PageSet resident = context.memory().resident();
    long sumBytes = 0;
    for (Iterator<Extent> blocks = partlyWritten.values().iterator(); blocks.hasNext(); ) {
      Extent block = blocks.next();
      long bytes = block.end - block.start - resident.bytesWithin(block.start, block.end);
      sumBytes += bytes;
      if (bytes == 0) {
        blocks.remove();
      }
    }
    return sumBytes;
  }
}
