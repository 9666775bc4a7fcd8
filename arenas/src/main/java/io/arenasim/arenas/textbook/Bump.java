package io.arenasim.arenas.textbook;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Route;

/** {@code sbrk} for each request, and nothing is ever used again. */
final class Bump extends TextbookAllocator {
  /** The size, which realloc needs. */
  private static final int HEADER_WORDS = 1;

  Bump(ArenaContext context) {
    super(context, unused -> bytes -> Blocks.NONE, HEADER_WORDS, 1);
  }

  /** The real allocator does nothing here. The simulator merges lost blocks to save memory. */
  @Override
  void release(int block) {
    heap.releaseMerged(block, merge -> {});
    cost.note(Route.ABANDONED);
  }
}
