package io.arenasim.experiments.sampling;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.KernelActor;
import io.arenasim.kernel.Mapping;
import io.arenasim.threads.ThreadActor;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Looks into a simulated process between calls. Looking takes no lock and no virtual time. */
public final class Inspector {
  private final Transport transport;

  public Inspector(Transport transport) {
    this.transport = transport;
  }

  public GlobalsActor.Census census() {
    return transport.ask(Address.GLOBALS, new GlobalsActor.GetCensus());
  }

  public Kernel.Usage usage() {
    return transport.ask(Address.KERNEL, new KernelActor.GetUsage());
  }

  public List<Mapping> mappings() {
    return List.of(transport.ask(Address.KERNEL, new KernelActor.GetMappings()));
  }

  /** The system calls and page faults since this was last called; the first call starts the log. */
  public List<Kernel.Served> drainTraps() {
    return List.of(transport.ask(Address.KERNEL, new KernelActor.DrainLog()));
  }

  public ArenaActor.Sample sample(int arena) {
    return transport.ask(Address.arena(arena), new ArenaActor.GetSample());
  }

  public List<HeapLayout.Heap> heaps(int arena) {
    return List.of(transport.ask(Address.arena(arena), new ArenaActor.GetHeaps()));
  }

  public HeapLayout layout(int arena) {
    return transport.ask(Address.arena(arena), new ArenaActor.GetLayout());
  }

  public ThreadActor.View thread(int thread) {
    return transport.ask(Address.thread(thread), new ThreadActor.Inspect());
  }

  /** How much of the pages that a range overlaps is resident. */
  public long residentBytes(long start, long end) {
    return transport.ask(Address.KERNEL, new KernelActor.GetResidentBytes(start, end));
  }

  /**
   * The listing's {@code stats} line: the arena count, {@code mallinfo2} and RSS.
   *
   * @param uncountedBytes resident, but in no heap and no mapped block
   */
  public String stats(long uncountedBytes) {
    GlobalsActor.Census census = census();
    List<HeapTotals> heaps =
        IntStream.range(0, census.arenas()).mapToObj(arena -> sample(arena).heap()).toList();
    return "stats arenas="
        + census.arenas()
        + " arena="
        + sum(heaps, HeapTotals::systemBytes)
        + " ordblks="
        + sum(heaps, HeapTotals::freeChunks)
        + " smblks="
        + sum(heaps, HeapTotals::fastChunks)
        + " hblks="
        + census.mapped().chunks()
        + " hblkhd="
        + census.mapped().bytes()
        + " fsmblks="
        + sum(heaps, HeapTotals::fastBytes)
        + " uordblks="
        + sum(heaps, HeapTotals::inUseBytes)
        + " fordblks="
        + sum(heaps, HeapTotals::freeBytes)
        + " keepcost="
        + heaps.get(ArenaList.MAIN).topBytes()
        + " rss="
        + (usage().rssBytes() - uncountedBytes);
  }

  private static long sum(List<HeapTotals> heaps, ToLongFunction<HeapTotals> field) {
    return heaps.stream().mapToLong(field).sum();
  }
}
