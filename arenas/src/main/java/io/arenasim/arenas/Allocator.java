package io.arenasim.arenas;

import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What runs inside an arena, under its lock. A null block means ENOMEM; sizes are unsigned. */
public interface Allocator {
  /** Sees a range of addresses. */
  interface RangeVisitor {
    void visit(long start, long bytes);
  }

  /** Makes a secondary arena's first heap, with room for this request if possible. */
  boolean open(long requestBytes);

  @Nullable Placed allocate(long requestBytes);

  /** {@code alignment} is a power of two. */
  @Nullable Placed allocateAligned(long alignment, long requestBytes);

  /** Resizes a block of this arena's heaps. On failure the block is left as it was. */
  @Nullable Placed reallocate(long chunk, long requestBytes);

  /** Frees a block of this arena's heaps that found no room in the caller's tcache. */
  void free(long chunk);

  /** Whether {@link #free} of this chunk needs no lock. */
  boolean freesWithoutLock(long chunk);

  /** Waits for this chunk's header if the caller's core lacks it. The heap does not change. */
  default void fetchHeader(long chunk) {}

  /** False if this is sure to need neither the kernel nor the globals. */
  default boolean mayNeedKernel(Operation operation) {
    return true;
  }

  /** {@code malloc_trim}: the route tells whether any memory went back to the kernel. */
  void trim(long padBytes);

  /** Merges whatever was freed but left unmerged. */
  void consolidate();

  /** {@code mallopt} has changed the parameters. */
  void refreshParameters();

  /** Cheap enough to ask at every sample. */
  HeapTotals totals();

  /** Beyond this address, what the top gains comes from the kernel zeroed, and calloc knows it. */
  default long dirtyTopEnd() {
    return Long.MAX_VALUE;
  }

  List<HeapLayout.Heap> heaps();

  /** Shows every range that holds no block, in any order. */
  void forEachFree(RangeVisitor visitor);

  /**
   * Shows those of the free ranges that wait to be merged, and until then stop a heap shrinking.
   */
  default void forEachUnmerged(RangeVisitor visitor) {}

  /** Whether a free that makes the top large gives memory back, as the trim threshold says. */
  default boolean shrinksOnFree() {
    return false;
  }

  /** Every chunk and bin. */
  HeapLayout layout();
}
