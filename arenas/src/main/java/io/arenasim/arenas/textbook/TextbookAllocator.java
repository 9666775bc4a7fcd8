package io.arenasim.arenas.textbook;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.HeapLayout;
import io.arenasim.arenas.HeapTotals;
import io.arenasim.arenas.Memory;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Surroundings;
import io.arenasim.arenas.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the textbook allocators have in common: a header before each block, 8-byte alignment, reuse
 * before growth, and the rest of the malloc family built on malloc and free.
 */
public abstract sealed class TextbookAllocator implements Allocator
    permits Bump, ImplicitList, MergingAllocator {
  /** More than the address space holds; sums of smaller requests cannot overflow. */
  private static final long HOPELESS_BYTES = 1L << 48;

  /** The words that an aligned pointer skips must fit in half a handle. */
  private static final long MAX_ALIGNMENT = 1L << 33;

  final Blocks blocks = new Blocks();
  final Heap heap;
  final Work work;
  private final Memory memory;
  private final long headerBytes;

  /** The size of the smallest block. */
  final long leastBytes;

  TextbookAllocator(
      Surroundings surroundings,
      Function<Blocks, Search> search,
      long headerBytes,
      long leastPayloadBytes) {
    this.headerBytes = headerBytes;
    leastBytes = headerBytes + leastPayloadBytes;
    heap = new Heap(surroundings, blocks, search.apply(blocks), headerBytes);
    work = surroundings.work();
    memory = surroundings.memory();
  }

  /** The allocator that the setup names. */
  public static Allocator create(Surroundings surroundings) {
    return switch (surroundings.setup().allocator()) {
      case BUMP -> new Bump(surroundings);
      case IMPLICIT_LIST -> new ImplicitList(surroundings);
      case FIRST_FIT -> new BlockList(surroundings, AllBlocksSearch.Fit.FIRST);
      case BEST_FIT -> new BlockList(surroundings, AllBlocksSearch.Fit.BEST);
      case BOUNDARY_TAG -> new BoundaryTag(surroundings);
      case PTMALLOC2 -> throw new IllegalArgumentException("ptmalloc2 is no textbook allocator");
    };
  }

  /** Frees a block in use. */
  abstract void release(int block);

  /** A block in use of at least this size, or {@link Blocks#NONE}. */
  int obtain(long bytes) {
    int block = heap.reuse(bytes);
    return block == Blocks.NONE ? heap.grow(bytes) : block;
  }

  /** Tries to give a block in use this size without moving it. */
  boolean resize(int block, long bytes) {
    return bytes <= blocks.bytes(block);
  }

  /** The block of this size that starts so far into a roomy one; without splitting, all of it. */
  int carve(int roomy, long leadBytes, long bytes) {
    return roomy;
  }

  @Override
  public final @Nullable Placed allocate(long requestBytes) {
    return allocateAligned(Sizes.WORD, requestBytes);
  }

  @Override
  public @Nullable Placed allocateAligned(long alignment, long requestBytes) {
    if (isHopeless(requestBytes) || Sizes.isBelow(MAX_ALIGNMENT, alignment)) {
      return null;
    }
    long bytes = blockBytesFor(requestBytes);
    boolean needsRoom = alignment > Sizes.WORD;
    int roomy = obtain(needsRoom ? bytes + alignment + leastBytes : bytes);
    if (roomy == Blocks.NONE) {
      return null;
    }
    long start = blocks.address(roomy) + headerBytes;
    long leadBytes = 0;
    if (start % alignment != 0) {
      // What is skipped must be able to stand as a block.
      leadBytes = leastBytes + (-(start + leastBytes) & (alignment - 1));
      work.note(Route.ALIGNED);
    }
    return placed(carve(roomy, leadBytes, bytes), start + leadBytes);
  }

  @Override
  public final @Nullable Placed reallocate(long handle, long requestBytes) {
    if (isHopeless(requestBytes)) {
      return null;
    }
    int block = (int) handle;
    long leadBytes = (handle >>> Integer.SIZE) * Sizes.WORD;
    long address = blocks.address(block) + leadBytes + headerBytes;
    if (resize(block, leadBytes + blockBytesFor(requestBytes))) {
      work.note(Route.IN_PLACE);
      return placed(block, address);
    }
    Placed moved = allocate(requestBytes);
    if (moved != null) {
      long oldBytes = blocks.end(block) - address;
      memory.write(moved, oldBytes);
      work.copy(oldBytes);
      work.note(Route.COPIED);
      release(block);
    }
    return moved;
  }

  @Override
  public final void free(long handle) {
    release((int) handle);
  }

  @Override
  public final boolean open(long requestBytes) {
    return true;
  }

  @Override
  public final boolean freesWithoutLock(long handle) {
    return false;
  }

  @Override
  public void trim(long padBytes) {}

  @Override
  public final void consolidate() {}

  @Override
  public final void refreshParameters() {}

  @Override
  public final HeapTotals totals() {
    return heap.totals();
  }

  @Override
  public final List<HeapLayout.Heap> heaps() {
    return heap.regions();
  }

  @Override
  public final void forEachFree(RangeVisitor visitor) {
    blocks.forEach(
        block -> {
          if (blocks.isFree(block)) {
            visitor.visit(blocks.address(block), blocks.bytes(block));
          }
        });
  }

  @Override
  public final HeapLayout layout() {
    List<HeapLayout.Chunk> chunks = new ArrayList<>();
    blocks.forEach(
        block ->
            chunks.add(
                new HeapLayout.Chunk(
                    blocks.address(block),
                    blocks.bytes(block),
                    blocks.isFree(block) ? HeapLayout.State.FREE : HeapLayout.State.IN_USE)));
    return new HeapLayout(
        heaps().toArray(HeapLayout.Heap[]::new),
        chunks.toArray(HeapLayout.Chunk[]::new),
        new HeapLayout.Bin[0],
        0,
        headerBytes);
  }

  static boolean isHopeless(long bytes) {
    return !Sizes.isBelow(bytes, HOPELESS_BYTES);
  }

  private long blockBytesFor(long requestBytes) {
    return Math.max(leastBytes, headerBytes + ((requestBytes + Sizes.WORD - 1) & -Sizes.WORD));
  }

  /** The handle's upper half holds the words that an aligned pointer skips in an unsplit block. */
  private Placed placed(int block, long address) {
    long leadWords = (address - headerBytes - blocks.address(block)) / Sizes.WORD;
    return new Placed(
        address, blocks.end(block) - address, leadWords << Integer.SIZE | block, false);
  }
}
