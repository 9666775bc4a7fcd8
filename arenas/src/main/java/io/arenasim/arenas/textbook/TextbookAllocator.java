package io.arenasim.arenas.textbook;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the textbook allocators have in common: a header before each block, alignment to a word,
 * reuse before growth, and the rest of the malloc family built on malloc and free.
 */
public abstract sealed class TextbookAllocator implements Allocator
    permits Bump, ImplicitList, MergingAllocator {
  /** More than the address space holds; sums of smaller requests cannot overflow. */
  private static final long HOPELESS_BYTES = 1L << 48;

  /** The words that an aligned pointer skips must fit in half a handle. */
  private static final long MAX_ALIGNMENT = 1L << 33;

  final Blocks blocks = new Blocks();
  final Heap heap;
  final RequestCost cost;
  final Sizes sizes;
  private final ArenaPages memory;
  private final long headerBytes;

  /** The size of the smallest block. */
  final long leastBytes;

  TextbookAllocator(
      ArenaContext context,
      Function<Blocks, FitSearch> search,
      int headerWords,
      int leastPayloadWords) {
    sizes = context.sizes();
    headerBytes = headerWords * sizes.wordBytes();
    leastBytes = headerBytes + leastPayloadWords * sizes.wordBytes();
    heap = new Heap(context, blocks, search.apply(blocks), headerBytes);
    cost = context.cost();
    memory = context.memory();
  }

  public static Allocator bump(ArenaContext context) {
    return new Bump(context);
  }

  public static Allocator implicitList(ArenaContext context) {
    return new ImplicitList(context);
  }

  public static Allocator firstFit(ArenaContext context) {
    return new BlockList(context, AllBlocksSearch.Fit.FIRST);
  }

  public static Allocator bestFit(ArenaContext context) {
    return new BlockList(context, AllBlocksSearch.Fit.BEST);
  }

  public static Allocator boundaryTag(ArenaContext context) {
    return new BoundaryTag(context);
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
    return allocateAligned(sizes.wordBytes(), requestBytes);
  }

  @Override
  public @Nullable Placed allocateAligned(long alignment, long requestBytes) {
    if (isHopeless(requestBytes) || Sizes.isBelow(MAX_ALIGNMENT, alignment)) {
      return null;
    }
    long bytes = blockBytesFor(requestBytes);
    boolean needsRoom = alignment > sizes.wordBytes();
    int roomy = obtain(needsRoom ? bytes + alignment + leastBytes : bytes);
    if (roomy == Blocks.NONE) {
      return null;
    }
    long start = blocks.address(roomy) + headerBytes;
    long leadBytes = 0;
    if (start % alignment != 0) {
      // What is skipped must be able to stand as a block.
      leadBytes = leastBytes + (-(start + leastBytes) & (alignment - 1));
      cost.note(Route.ALIGNED);
    }
    return placed(carve(roomy, leadBytes, bytes), start + leadBytes);
  }

  @Override
  public final @Nullable Placed reallocate(long handle, long requestBytes) {
    if (isHopeless(requestBytes)) {
      return null;
    }
    int block = (int) handle;
    long leadBytes = (handle >>> Integer.SIZE) * sizes.wordBytes();
    long address = blocks.address(block) + leadBytes + headerBytes;
    if (resize(block, leadBytes + blockBytesFor(requestBytes))) {
      cost.note(Route.IN_PLACE);
      return placed(block, address);
    }
    Placed moved = allocate(requestBytes);
    if (moved != null) {
      long oldBytes = blocks.end(block) - address;
      memory.write(moved, oldBytes);
      cost.copy(oldBytes);
      cost.note(Route.COPIED);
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
    return Math.max(
        leastBytes, headerBytes + ((requestBytes + sizes.wordBytes() - 1) & -sizes.wordBytes()));
  }

  /** The handle's upper half holds the words that an aligned pointer skips in an unsplit block. */
  private Placed placed(int block, long address) {
    long leadWords = (address - headerBytes - blocks.address(block)) / sizes.wordBytes();
    return new Placed(
        address, blocks.end(block) - address, leadWords << Integer.SIZE | block, false);
  }
}
