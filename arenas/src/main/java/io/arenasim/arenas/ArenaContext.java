package io.arenasim.arenas;

import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.kernel.KernelPort;
import io.arenasim.kernel.SystemCalls;

/** What an allocator works with. */
public record ArenaContext(
    Setup setup,
    RequestCost cost,
    SystemCalls system,
    ArenaPages memory,
    GlobalsPort globals,
    MappedChunks mapped,
    Stash stash) {

  public static ArenaContext of(Setup setup, KernelPort kernel, GlobalsPort globals) {
    RequestCost cost = new RequestCost(setup.machine());
    SystemCalls system = new SystemCalls(kernel, cost.clock(), () -> cost.note(Route.KILLED));
    return new ArenaContext(
        setup,
        cost,
        system,
        new ArenaPages(system),
        globals,
        new MappedChunks(system, globals),
        new Stash());
  }
}
