package io.arenasim.experiments.run;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaList;
import io.arenasim.arenas.Surroundings;
import io.arenasim.arenas.ptmalloc.Ptmalloc;

/** Picks the allocator that an arena runs. */
final class Allocators {
  private Allocators() {}

  static Allocator create(Surroundings surroundings, int arena) {
    return new Ptmalloc(surroundings, arena == ArenaList.MAIN);
  }
}
