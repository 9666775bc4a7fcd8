package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.TcacheSettings;
import io.arenasim.arenas.settings.Trait;

/** glibc's {@code tcache_init}, where the arena is the first to have something for the tcache. */
final class TcacheMaker {
  private final ArenaContext context;
  private final Allocator arena;
  private final TcacheSettings settings;
  private final boolean isArenasJob;
  private final long requestBytes;

  TcacheMaker(ArenaContext context, Allocator arena) {
    this.context = context;
    this.arena = arena;
    Setup setup = context.setup();
    settings = TcacheSettings.of(setup);
    isArenasJob =
        setup.has(Trait.FIRST_USE_MAKES_TCACHE) && settings.count() > 0 && !setup.guardsBlocks();
    requestBytes =
        setup.has(Trait.ARENA_MADE_TCACHE_IS_LARGER)
            ? context.sizes().chunkFor(settings.structBytes())
            : settings.structBytes();
  }

  /**
   * It is a request within the one in hand. The caller has no tcache meanwhile, nor if it fails.
   */
  void ensureTcache() {
    Stash stash = context.stash();
    if (!isArenasJob || !stash.awaitsTcache()) {
      return;
    }
    stash.replaceTcache(Stash.full(), null);
    RequestCost cost = context.cost();
    long routeBefore = cost.route();
    Placed block = arena.allocate(requestBytes);
    cost.forgetSince(routeBefore, Route.SOURCES);
    if (block != null) {
      context.memory().write(block, settings.structBytes());
      stash.replaceTcache(settings.emptyRoom(), block);
      cost.note(Route.TCACHE_CREATED);
    }
  }
}
