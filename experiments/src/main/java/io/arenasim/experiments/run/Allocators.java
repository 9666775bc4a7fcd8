package io.arenasim.experiments.run;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.AllocatorKind;
import io.arenasim.arenas.ArenaList;
import io.arenasim.arenas.Surroundings;
import io.arenasim.arenas.ptmalloc.Ptmalloc;
import io.arenasim.arenas.textbook.TextbookAllocator;

/** Picks the allocator that an arena runs. */
final class Allocators {
  private Allocators() {}

  static Allocator create(Surroundings surroundings, int arena) {
    return surroundings.setup().allocator() == AllocatorKind.PTMALLOC2
        ? new Ptmalloc(surroundings, arena == ArenaList.MAIN)
        : TextbookAllocator.create(surroundings);
  }
}
