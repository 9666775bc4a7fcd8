package io.arenasim.experiments.run;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.AllocatorKind;
import io.arenasim.arenas.ArenaList;
import io.arenasim.arenas.Surroundings;
import io.arenasim.arenas.ptmalloc.CheckedPtmalloc;
import io.arenasim.arenas.ptmalloc.Ptmalloc;
import io.arenasim.arenas.textbook.TextbookAllocator;

/** Picks the allocator that an arena runs. */
final class Allocators {
  private Allocators() {}

  static Allocator create(Surroundings surroundings, int arena) {
    if (surroundings.setup().allocator() != AllocatorKind.PTMALLOC2) {
      return TextbookAllocator.create(surroundings);
    }
    return surroundings.setup().diagnosesMisuse()
        ? CheckedPtmalloc.create(surroundings, arena)
        : new Ptmalloc(surroundings, arena == ArenaList.MAIN);
  }
}
