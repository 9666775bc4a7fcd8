package io.arenasim.experiments.planning;

import io.arenasim.arenas.settings.ArenaPolicy;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.Turn;
import io.arenasim.threads.Reach;
import io.arenasim.threads.ThreadActor;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks the threads what they can reach, and sorts them into sets that have no arena in common. */
final class Survey {
  private static final long NS_PER_THREAD = 2_000;
  private static final long NS_PER_BLOCK = 10;

  private final Transport transport;
  private final Setup setup;
  private final int[] threads;
  private final BitSet due;
  private final List<Reach> reaches;
  private final Int2IntOpenHashMap parents = new Int2IntOpenHashMap();
  private final List<int[]> sets;

  /**
   * @param threads the addresses of all that have been started and have not ended
   * @param due the numbers of those that are in the event queue
   */
  Survey(Transport transport, int[] threads, BitSet due, Setup setup) {
    this.transport = transport;
    this.threads = threads;
    this.due = due;
    this.setup = setup;
    reaches = transport.askEach(threads, new ThreadActor.GetReach());
    for (int index = 0; index < threads.length; index++) {
      for (int arena : reaches.get(index).arenas()) {
        parents.put(rootOf(Address.arena(arena)), rootOf(threads[index]));
      }
    }
    Map<Integer, IntLinkedOpenHashSet> byRoot = new LinkedHashMap<>();
    for (int index = 0; index < threads.length; index++) {
      IntLinkedOpenHashSet set =
          byRoot.computeIfAbsent(rootOf(threads[index]), root -> new IntLinkedOpenHashSet());
      set.add(threads[index]);
      IntStream.of(reaches.get(index).arenas()).map(Address::arena).forEach(set::add);
    }
    sets = byRoot.values().stream().map(IntLinkedOpenHashSet::toIntArray).toList();
  }

  /** Why the threads cannot part now, in words for the user; null if they can. */
  @Nullable String obstacle(int maxPartitions) {
    if (reaches.size() <= 1) {
      return Obstacles.ONE_THREAD;
    }
    if (untilNs() == 0) {
      return Obstacles.DEALINGS;
    }
    if (sets.size() == 1) {
      return "its threads are all linked through the arenas that they use";
    }
    boolean sharesArenas = sets.size() < reaches.size();
    if (sharesArenas && setup.policy() == ArenaPolicy.ON_CONTENTION) {
      return "threads that share an arena may try any other";
    }
    // A partition of several threads goes on while one sleeps, so no other partition may wake that.
    if (!sharesArenas && sets.size() <= maxPartitions) {
      return null;
    }
    if (!hasCoreForEach()) {
      return "its threads share both arenas and cores";
    }
    return reaches.stream().anyMatch(Reach::mayWait)
        ? "its threads share arenas, and wait for each other"
        : null;
  }

  /** Whether no thread will ever queue for a core, or be moved off its own. */
  boolean hasCoreForEach() {
    return reaches.stream().mapToInt(Reach::core).distinct().count() == reaches.size();
  }

  /** When a thread may first reach beyond its set; zero if one may at any time. */
  long untilNs() {
    return reaches.stream().mapToLong(Reach::untilNs).min().orElse(Turn.NEVER);
  }

  /** Null unless the threads that have a core now can part from each other for a while. */
  @Nullable Slice slice(long nowNs) {
    return Slice.find(transport, threads, reaches, due, nowNs);
  }

  /** The addresses of each partition. Where there are too many sets, each gets several. */
  List<int[]> members(int maxPartitions) {
    List<int[]> members = new ArrayList<>();
    int count = Math.min(sets.size(), maxPartitions);
    for (int first = 0; first < count; first++) {
      members.add(
          IntStream.iterate(first, index -> index < sets.size(), index -> index + count)
              .flatMap(index -> IntStream.of(sets.get(index)))
              .toArray());
    }
    return members;
  }

  /** Roughly the host's time for this survey. */
  long costNs() {
    return reaches.stream().mapToLong(reach -> NS_PER_THREAD + reach.blocks() * NS_PER_BLOCK).sum();
  }

  private int rootOf(int address) {
    int root = address;
    while (parents.getOrDefault(root, root) != root) {
      int parent = parents.get(root);
      parents.put(root, parents.getOrDefault(parent, parent));
      root = parent;
    }
    return root;
  }
}
