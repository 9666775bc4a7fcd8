package io.arenasim.threads.malloc;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.engine.Address;
import java.util.function.IntConsumer;

/** The calls that go round every arena: {@code malloc_trim} and {@code mallopt}. */
final class ArenaControl {
  private static final long TRIM_DID_GOOD = Route.TRIMMED.bit() | Route.PAGES_RELEASED.bit();

  private final ThreadContext context;
  private final ArenaClient arenaClient;

  ArenaControl(ThreadContext context) {
    this.context = context;
    arenaClient = context.arenaClient;
  }

  /** Whether any memory went back to the kernel. */
  boolean trim(long padBytes) {
    forEachArena(arena -> arenaClient.requestLocked(arena, new Operation.Trim(padBytes)));
    return (arenaClient.route() & TRIM_DID_GOOD) != 0;
  }

  /** Whether glibc takes the value. */
  boolean mallopt(MalloptParameter parameter, int programsValue) {
    arenaClient.requestLocked(ArenaList.MAIN, new Operation.Consolidate());
    Long replacement = context.setup.ownMallopt().values().get(parameter.tunable);
    int value =
        replacement == null ? programsValue : (int) Math.min(Integer.MAX_VALUE, replacement);
    boolean isTaken =
        context.transport.ask(Address.GLOBALS, new GlobalsActor.Mallopt(parameter, value));
    if (isTaken) {
      context.stats.chose(parameter, value);
    }
    forEachArena(
        arena -> context.transport.ask(Address.arena(arena), new ArenaActor.RefreshParameters()));
    return isTaken;
  }

  void tellEveryArenaQuietly(Operation operation) {
    forEachArena(arena -> arenaClient.tellQuietly(arena, operation));
  }

  private void forEachArena(IntConsumer action) {
    int count = context.transport.ask(Address.GLOBALS, new GlobalsActor.GetCensus()).arenas();
    int arena = ArenaList.MAIN;
    do {
      action.accept(arena);
      arena = ArenaList.after(arena, count);
    } while (arena != ArenaList.MAIN);
  }
}
