package io.arenasim.experiments.replay;

import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapLayout.Chunk;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.threads.ThreadActor;
import io.arenasim.workloads.Block;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Walks every heap and bin of a session, and fails on anything that ptmalloc2 never allows. */
final class HeapInvariants {
  private static final Set<State> BINNED = EnumSet.of(State.UNSORTED, State.SMALL, State.LARGE);

  private HeapInvariants() {}

  static void check(Session session, int threads) {
    Inspector inspector = session.inspector();
    Map<Long, Long> inUse = new HashMap<>();
    for (int arena = 0; arena < inspector.census().arenas(); arena++) {
      HeapLayout layout = inspector.layout(arena);
      checkHeaps(layout, inUse);
      checkBins(layout);
      checkTotals(layout, inspector.sample(arena).heap());
    }
    session
        .ids()
        .forEach(
            (id, block) -> {
              if (block.arena != Block.MAPPED) {
                claim(inUse, block.address, block.usableBytes);
              }
              require(block.usableBytes >= block.requestedBytes, "a block is too small", id);
            });
    int tcaches = 0;
    for (int thread = 0; thread < threads; thread++) {
      ThreadActor.View view = inspector.thread(thread);
      Stream.of(view.tcache())
          .forEach(cached -> claim(inUse, cached.address(), cached.usableBytes()));
      tcaches += view.hasTcache() ? 1 : 0;
    }
    require(inUse.size() == tcaches, "chunks in use that nobody holds, beside the tcaches", inUse);
  }

  private static void checkHeaps(HeapLayout layout, Map<Long, Long> inUse) {
    Chunk previous = null;
    int heap = 0;
    for (Chunk chunk : layout.chunks()) {
      HeapLayout.Heap home = layout.heaps()[heap];
      long end = chunk.address() + chunk.bytes();
      require(
          chunk.address() % 16 == 0 && chunk.bytes() >= 32 && chunk.address() >= home.start(),
          "a misshapen chunk",
          chunk);
      if (previous != null) {
        require(
            previous.address() + previous.bytes() == chunk.address(), "a gap or overlap", chunk);
        boolean isFree = BINNED.contains(chunk.state()) || chunk.state() == State.TOP;
        require(
            !(isFree && BINNED.contains(previous.state())), "free neighbours left unmerged", chunk);
      }
      if (chunk.state() == State.IN_USE) {
        inUse.put(chunk.address() + 16, chunk.bytes() - 8);
      }
      previous = chunk;
      if (chunk.state() == State.TOP || chunk.state() == State.FENCE) {
        require(end == home.start() + home.bytes(), "a heap that ends elsewhere", chunk);
        require(
            (chunk.state() == State.TOP) == (++heap == layout.heaps().length),
            "a misplaced top",
            chunk);
        previous = null;
      }
    }
    require(heap == layout.heaps().length, "a heap with no end", heap);
  }

  private static void checkBins(HeapLayout layout) {
    Set<Chunk> unlisted = new HashSet<>(List.of(layout.chunks()));
    for (HeapLayout.Bin bin : layout.bins()) {
      long largest = Long.MAX_VALUE;
      for (Chunk chunk : bin.chunks()) {
        require(unlisted.remove(chunk) && chunk.state() == bin.kind(), "a stray bin entry", chunk);
        boolean belongs =
            switch (bin.kind()) {
              case FAST -> chunk.bytes() == 32 + 16L * bin.index();
              case SMALL -> chunk.bytes() == 16L * bin.index();
              case LARGE -> chunk.bytes() >= 1024 && chunk.bytes() <= largest;
              default -> bin.index() == 1;
            };
        require(belongs, "a chunk out of place in bin " + bin.index(), chunk);
        largest = chunk.bytes();
      }
    }
    for (Chunk chunk : unlisted) {
      require(
          chunk.state() != State.FAST && !BINNED.contains(chunk.state()),
          "a free chunk in no bin",
          chunk);
    }
  }

  private static void checkTotals(HeapLayout layout, HeapTotals totals) {
    require(totals.binnedBytes() == bytesIn(layout, BINNED), "wrong binned bytes", totals);
    require(
        totals.fastBytes() == bytesIn(layout, Set.of(State.FAST)), "wrong fastbin bytes", totals);
    require(totals.topBytes() == bytesIn(layout, Set.of(State.TOP)), "a wrong top", totals);
    require(
        totals.systemBytes() == Stream.of(layout.heaps()).mapToLong(HeapLayout.Heap::bytes).sum(),
        "wrong system bytes",
        totals);
  }

  private static long bytesIn(HeapLayout layout, Set<State> states) {
    return Stream.of(layout.chunks())
        .filter(chunk -> states.contains(chunk.state()))
        .mapToLong(Chunk::bytes)
        .sum();
  }

  private static void claim(Map<Long, Long> inUse, long address, long usableBytes) {
    require(inUse.remove(address, usableBytes), "a block with no chunk of its own", address);
  }

  private static void require(boolean holds, String fault, Object culprit) {
    if (!holds) {
      throw new AssertionError(fault + ": " + culprit);
    }
  }
}
