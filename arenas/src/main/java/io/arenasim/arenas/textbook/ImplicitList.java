package io.arenasim.arenas.textbook;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;

/** The first fit in a walk from header to header. Blocks are never split or merged. */
final class ImplicitList extends TextbookAllocator {
  /** The size, and whether the block is available. */
  private static final long HEADER_BYTES = 2 * Sizes.WORD;

  ImplicitList(ArenaContext context) {
    super(
        context,
        all -> new AllBlocksSearch(all, context.cost(), AllBlocksSearch.Fit.FIRST),
        HEADER_BYTES,
        Sizes.WORD);
  }

  @Override
  void release(int block) {
    heap.release(block);
    cost.note(Route.INTO_FREE_LIST);
  }
}
