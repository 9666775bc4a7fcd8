package io.arenasim.threads.malloc;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.ptmalloc.CheckedPtmalloc;
import io.arenasim.arenas.ptmalloc.Ptmalloc;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.textbook.TextbookAllocator;
import java.util.function.Function;

/**
 * The registry of allocators. Each has a half that runs in an arena, and one that runs in a thread.
 */
public final class Allocators {
  private interface ArenaHalf {
    Allocator create(ArenaContext context, int arena);
  }

  private record Halves(ArenaHalf inArena, Function<ThreadContext, Allocation> inThread) {}

  private Allocators() {}

  public static Allocator arenaHalf(ArenaContext context, int arena) {
    return halvesOf(context.setup().allocator()).inArena().create(context, arena);
  }

  static Allocation threadHalf(ThreadContext context) {
    return halvesOf(context.setup.allocator()).inThread().apply(context);
  }

  private static Halves halvesOf(AllocatorKind kind) {
    return switch (kind) {
      case PTMALLOC2 -> new Halves(Allocators::ptmallocArena, Allocators::ptmallocThread);
      case BUMP -> textbook(TextbookAllocator::bump);
      case IMPLICIT_LIST -> textbook(TextbookAllocator::implicitList);
      case FIRST_FIT -> textbook(TextbookAllocator::firstFit);
      case BEST_FIT -> textbook(TextbookAllocator::bestFit);
      case BOUNDARY_TAG -> textbook(TextbookAllocator::boundaryTag);
    };
  }

  private static Halves textbook(Function<ArenaContext, Allocator> allocator) {
    return new Halves((context, arena) -> allocator.apply(context), OneArenaAllocation::new);
  }

  private static Allocator ptmallocArena(ArenaContext context, int arena) {
    return context.setup().diagnosesMisuse()
        ? CheckedPtmalloc.create(context, arena)
        : new Ptmalloc(context, arena == ArenaList.MAIN);
  }

  private static Allocation ptmallocThread(ThreadContext context) {
    if (context.setup.guardsBlocks()) {
      return new GuardedAllocation(context);
    }
    return context.setup.diagnosesMisuse()
        ? new CheckedAllocation(context)
        : new GlibcAllocation(context);
  }
}
