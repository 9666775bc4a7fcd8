package io.arenasim.experiments.causes;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.survey.FreeSurvey;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.sites.SiteCensus;
import io.arenasim.experiments.sites.SiteWatch;
import io.arenasim.threads.ThreadActor;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A sample that the diagnosis may describe, with a closer look at its heaps.
 *
 * @param surveys by arena; empty if too little is wasted to be worth the walk
 * @param attached the arenas that some thread allocates from
 * @param sites see {@link SiteWatch#look}
 */
public record Moment(
    Snapshot snapshot, List<FreeSurvey> surveys, BitSet attached, @Nullable SiteCensus sites) {
  public static Moment take(Transport transport, Snapshot now, BitSet threads, SiteWatch watch) {
    SiteCensus sites = watch.look(now, threads, Waste.isNotable(now));
    if (!Waste.isNotable(now)) {
      return new Moment(now, List.of(), new BitSet(), sites);
    }
    int[] arenas = Address.arenas(now.arenas().size());
    TreeMap<Long, LongArrayList> cachedByHeap = new TreeMap<>();
    List<LongArrayList> cachedByArena = new ArrayList<>();
    for (HeapLayout.Heap[] heaps : transport.askEach(arenas, new ArenaActor.GetHeaps())) {
      LongArrayList cached = new LongArrayList();
      cachedByArena.add(cached);
      for (HeapLayout.Heap heap : heaps) {
        cachedByHeap.put(heap.start(), cached);
      }
    }
    BitSet attached = new BitSet();
    int[] addresses = threads.stream().map(Address::thread).toArray();
    for (ThreadActor.View view : transport.askEach(addresses, new ThreadActor.Inspect())) {
      if (view.arena() >= 0) {
        attached.set(view.arena());
      }
      for (Placed block : view.tcache()) {
        Map.Entry<Long, LongArrayList> heap = cachedByHeap.floorEntry(block.address());
        if (heap != null && !block.isMapped()) {
          heap.getValue().add(block.address());
          heap.getValue().add(block.usableBytes());
        }
      }
    }
    List<ArenaActor.Survey> surveys =
        cachedByArena.stream().map(cached -> new ArenaActor.Survey(cached.toLongArray())).toList();
    return new Moment(now, transport.askEach(arenas, surveys), attached, sites);
  }
}
