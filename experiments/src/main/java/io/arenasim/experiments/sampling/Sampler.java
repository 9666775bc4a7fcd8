package io.arenasim.experiments.sampling;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.KernelActor;
import io.arenasim.threads.ThreadActor;
import io.arenasim.threads.ThreadStats;
import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.List;

/** Takes snapshots of a run. It asks only the threads that have run since the last one. */
final class Sampler {
  private final Transport transport;
  private final Inspector inspector;
  private final Int2ObjectOpenHashMap<ThreadStats.Sample> latest = new Int2ObjectOpenHashMap<>();
  private final Int2LongOpenHashMap liveByArena = new Int2LongOpenHashMap();
  private long calls;
  private long tcacheBytes;

  Sampler(Transport transport) {
    this.transport = transport;
    this.inspector = new Inspector(transport);
  }

  /** {@code active} has the threads that have run since the last snapshot. */
  Snapshot take(long atNs, BitSet active) {
    int[] threads = active.stream().map(Address::thread).toArray();
    List<ThreadStats.Sample> samples = transport.askEach(threads, new ThreadActor.GetSample());
    for (int index = 0; index < threads.length; index++) {
      addSample(Address.numberOf(threads[index]), samples.get(index));
    }
    GlobalsActor.Census census = inspector.census();
    List<ArenaActor.Sample> arenas =
        transport.askEach(Address.arenas(census.arenas()), new ArenaActor.GetSample());
    long[] arenaLiveBytes = new long[census.arenas()];
    long heapLiveBytes = 0;
    for (int arena = 0; arena < census.arenas(); arena++) {
      arenaLiveBytes[arena] = liveByArena.get(arena);
      heapLiveBytes += arenaLiveBytes[arena];
    }
    transport.ask(Address.KERNEL, new KernelActor.AdvanceTo(atNs));
    Kernel.Usage usage = inspector.usage();
    MemorySplit split = MemorySplit.of(arenas, heapLiveBytes, tcacheBytes, usage);
    long liveBytes = heapLiveBytes + liveByArena.get(Block.MAPPED);
    return new Snapshot(atNs, calls, liveBytes, split, usage, census, arenas, arenaLiveBytes);
  }

  private void addSample(int thread, ThreadStats.Sample sample) {
    ThreadStats.Sample before = latest.put(thread, sample);
    calls += sample.calls() - (before == null ? 0 : before.calls());
    tcacheBytes += sample.tcacheBytes() - (before == null ? 0 : before.tcacheBytes());
    for (int i = 0; i < sample.arenas().length; i++) {
      liveByArena.addTo(sample.arenas()[i], sample.liveChanges()[i]);
    }
  }
}
