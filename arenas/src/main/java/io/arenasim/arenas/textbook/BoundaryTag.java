package io.arenasim.arenas.textbook;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import org.jspecify.annotations.Nullable;

/** Best fit from a list of the free blocks only; large blocks get a mapping each. */
final class BoundaryTag extends MergingAllocator {
  /** The previous block's size, then this one's with the flags in its low bits. */
  private static final int HEADER_WORDS = 2;

  /** A free block keeps the list's links where the program's data was. */
  private static final int LINKS_WORDS = 2;

  private static final long MMAP_THRESHOLD_BYTES = 128 << 10;

  private final MappedChunks mapped;

  BoundaryTag(ArenaContext context) {
    super(context, all -> new FreeListSearch(all, context.cost()), HEADER_WORDS, LINKS_WORDS);
    mapped = context.mapped();
  }

  @Override
  public @Nullable Placed allocateAligned(long alignment, long requestBytes) {
    if (requestBytes < MMAP_THRESHOLD_BYTES || isHopeless(requestBytes) || isHopeless(alignment)) {
      return super.allocateAligned(alignment, requestBytes);
    }
    boolean needsRoom = alignment > sizes.alignment();
    long roomBytes = needsRoom ? alignment + sizes.minChunkBytes() : 0;
    Placed block = mapped.map(sizes.chunkFor(requestBytes) + roomBytes);
    if (block == null) {
      return null;
    }
    cost.note(Route.MMAP);
    return needsRoom ? mapped.align(block, alignment) : block;
  }

  /** A free block at the end of the heap needs only the rest from the kernel. */
  @Override
  int obtain(long bytes) {
    int block = heap.reuse(bytes);
    if (block != Blocks.NONE) {
      return block;
    }
    int end = heap.freeEnd();
    int growth = heap.grow(Math.max(leastBytes, bytes - blocks.bytes(end)));
    if (end == Blocks.NONE || growth == Blocks.NONE) {
      return growth;
    }
    heap.take(end);
    heap.absorbNext(end);
    return end;
  }
}
