package io.arenasim.experiments.run;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.ptmalloc.CheckedPtmalloc;
import io.arenasim.arenas.ptmalloc.Ptmalloc;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.textbook.TextbookAllocator;

/** Picks the allocator that an arena runs. */
final class Allocators {
  private Allocators() {}

  static Allocator create(ArenaContext context, int arena) {
    if (context.setup().allocator() != AllocatorKind.PTMALLOC2) {
      return TextbookAllocator.create(context);
    }
    return context.setup().diagnosesMisuse()
        ? CheckedPtmalloc.create(context, arena)
        : new Ptmalloc(context, arena == ArenaList.MAIN);
  }
}
