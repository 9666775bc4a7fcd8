package io.arenasim.arenas;

import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.kernel.KernelPort;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.machine.Platform;

/** What an allocator works with. */
public record ArenaContext(
    Setup setup,
    Sizes sizes,
    RequestCost cost,
    SystemCalls system,
    ArenaPages memory,
    GlobalsPort globals,
    MappedChunks mapped,
    Stash stash) {

  public static ArenaContext of(Setup setup, KernelPort kernel, GlobalsPort globals) {
    RequestCost cost = new RequestCost(setup.machine(), setup.cores());
    SystemCalls system = new SystemCalls(kernel, cost.clock(), () -> cost.note(Route.KILLED));
    Sizes sizes = setup.sizes();
    return new ArenaContext(
        setup,
        sizes,
        cost,
        system,
        new ArenaPages(system, setup.platform(), cost),
        globals,
        new MappedChunks(setup, system, globals),
        new Stash(sizes));
  }

  public Platform platform() {
    return setup.platform();
  }
}
