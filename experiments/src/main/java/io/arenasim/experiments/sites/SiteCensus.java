package io.arenasim.experiments.sites;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.PinnedMemory;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.threads.ExchangeActor;
import io.arenasim.threads.ThreadActor;
import io.arenasim.threads.sites.SiteHoldings;
import io.arenasim.threads.sites.SiteHoldings.Holding;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What each site holds and pins at one instant.
 *
 * @param byKey see {@link io.arenasim.threads.sites.SiteKeys}
 */
public record SiteCensus(long atNs, Map<Integer, Held> byKey) {
  /** One site's blocks, and the free memory that they pin; see {@link PinnedMemory}. */
  public record Held(long blocks, long liveBytes, long pinnedBytes, long pinnedAloneBytes) {
    Held plus(Held other) {
      return new Held(
          blocks + other.blocks,
          liveBytes + other.liveBytes,
          pinnedBytes + other.pinnedBytes,
          pinnedAloneBytes + other.pinnedAloneBytes);
    }
  }

  /**
   * Looks at every live block and every free chunk, so it is for a few snapshots and not for all.
   *
   * @param threads all that have ever run
   */
  static SiteCensus take(Transport transport, Snapshot now, BitSet threads) {
    TreeMap<Long, Integer> arenaOfHeap = new TreeMap<>();
    int[] addresses = Address.arenas(now.census().arenas());
    List<HeapLayout.Heap[]> heaps = transport.askEach(addresses, new ArenaActor.GetHeaps());
    for (int arena = 0; arena < heaps.size(); arena++) {
      for (HeapLayout.Heap heap : heaps.get(arena)) {
        arenaOfHeap.put(heap.start(), arena);
      }
    }
    long[] starts = arenaOfHeap.keySet().stream().mapToLong(Long::longValue).toArray();
    List<Integer> arenas = List.copyOf(arenaOfHeap.values());
    Map<Integer, Held> byKey = new HashMap<>();
    Map<Integer, List<PinnedMemory.Mark>> marks = new TreeMap<>();
    arenas.forEach(arena -> marks.put(arena, new ArrayList<>()));
    for (Holding holding : holdings(transport, starts, threads)) {
      byKey.merge(holding.key(), new Held(holding.blocks(), holding.bytes(), 0, 0), Held::plus);
      if (holding.heap() != SiteHoldings.NO_HEAP) {
        marks
            .computeIfAbsent(arenas.get(holding.heap()), arena -> new ArrayList<>())
            .add(new PinnedMemory.Mark(holding.key(), holding.end()));
      }
    }
    for (PinnedMemory.Share[] shares : pinned(transport, now, marks)) {
      for (PinnedMemory.Share share : shares) {
        byKey.merge(
            share.owner(), new Held(0, 0, share.pinnedBytes(), share.aloneBytes()), Held::plus);
      }
    }
    return new SiteCensus(now.atNs(), byKey);
  }

  private static List<PinnedMemory.Share[]> pinned(
      Transport transport, Snapshot now, Map<Integer, List<PinnedMemory.Mark>> marks) {
    List<ArenaActor.GetPinned> requests = new ArrayList<>();
    marks.forEach(
        (arena, own) ->
            requests.add(
                new ArenaActor.GetPinned(
                    own.toArray(PinnedMemory.Mark[]::new),
                    now.census().parameters(),
                    arena == ArenaList.MAIN)));
    return transport.askEach(marks.keySet().stream().mapToInt(Address::arena).toArray(), requests);
  }

  private static List<Holding> holdings(Transport transport, long[] heapStarts, BitSet threads) {
    List<Holding> all =
        new ArrayList<>(
            List.of(transport.ask(Address.EXCHANGE, new ExchangeActor.GetHoldings(heapStarts))));
    transport
        .askEach(
            threads.stream().map(Address::thread).toArray(),
            new ThreadActor.GetHoldings(heapStarts))
        .forEach(own -> all.addAll(List.of(own)));
    return all;
  }
}
