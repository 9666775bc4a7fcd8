package io.arenasim.arenas.textbook;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Surroundings;

/** {@code sbrk} for each request, and nothing is ever used again. */
final class Bump extends TextbookAllocator {
  /** The size, which realloc needs. */
  private static final long HEADER_BYTES = Sizes.WORD;

  Bump(Surroundings surroundings) {
    super(surroundings, unused -> bytes -> Blocks.NONE, HEADER_BYTES, Sizes.WORD);
  }

  /** Only the simulator's books change; it keeps each run of lost blocks as one. */
  @Override
  void release(int block) {
    heap.releaseMerged(block, merge -> {});
    work.note(Route.ABANDONED);
  }
}
