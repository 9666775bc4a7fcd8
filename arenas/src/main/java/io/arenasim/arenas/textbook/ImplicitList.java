package io.arenasim.arenas.textbook;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Route;

/** The first fit in a walk from header to header. Blocks are never split or merged. */
final class ImplicitList extends TextbookAllocator {
  /** The size, and whether the block is available. */
  private static final int HEADER_WORDS = 2;

  ImplicitList(ArenaContext context) {
    super(
        context,
        all -> new AllBlocksSearch(all, context.cost(), AllBlocksSearch.Fit.FIRST),
        HEADER_WORDS,
        1);
  }

  @Override
  void release(int block) {
    heap.release(block);
    cost.note(Route.INTO_FREE_LIST);
  }
}
