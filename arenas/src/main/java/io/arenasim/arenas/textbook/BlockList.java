package io.arenasim.arenas.textbook;

import io.arenasim.arenas.ArenaContext;

/** A doubly linked list of all blocks, searched for the first or the best fit. */
final class BlockList extends MergingAllocator {
  /**
   * The size, two links, whether the block is free, and a copy of the pointer for free to check.
   */
  private static final int HEADER_WORDS = 5;

  BlockList(ArenaContext context, AllBlocksSearch.Fit fit) {
    super(context, all -> new AllBlocksSearch(all, context.cost(), fit), HEADER_WORDS, 1);
  }

  @Override
  void release(int block) {
    super.release(block);
    heap.shrink(0);
  }
}
