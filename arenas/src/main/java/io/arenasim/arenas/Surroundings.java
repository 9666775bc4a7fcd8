package io.arenasim.arenas;

import io.arenasim.kernel.KernelPort;
import io.arenasim.kernel.SystemCalls;

/** What an allocator works with. */
public record Surroundings(
    Setup setup,
    Work work,
    SystemCalls system,
    Memory memory,
    GlobalsPort globals,
    MappedChunks mapped,
    Stash stash) {

  public static Surroundings of(Setup setup, KernelPort kernel, GlobalsPort globals) {
    Work work = new Work(setup.machine());
    SystemCalls system = new SystemCalls(kernel, work.clock(), () -> work.note(Route.KILLED));
    return new Surroundings(
        setup,
        work,
        system,
        new Memory(system),
        globals,
        new MappedChunks(system, globals),
        new Stash());
  }
}
