package io.arenasim.experiments.planning;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.Turn;
import io.arenasim.kernel.KernelActor;
import io.arenasim.threads.Reach;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a time slice in which the threads that have a core use different arenas. Whatever
 * they share with the others, nothing couples them until a core changes hands.
 *
 * @param members for each of those threads, its address and those of its arenas
 */
record Slice(List<int[]> members, long untilNs) {
  /**
   * Null if there is none now.
   *
   * @param threads the addresses of those whose {@code reaches} are given
   * @param due the numbers of the threads in the event queue
   */
  static @Nullable Slice find(
      Transport transport, int[] threads, List<Reach> reaches, BitSet due, long nowNs) {
    List<int[]> members = new ArrayList<>();
    BitSet used = new BitSet();
    long untilNs = Turn.NEVER;
    for (int index = 0; index < threads.length; index++) {
      Reach reach = reaches.get(index);
      Reach.OnCore onCore = reach.onCore();
      int thread = Address.numberOf(threads[index]);
      // One that is due and has no core is about to ask for one.
      if (due.get(thread) == (onCore == null)) {
        return null;
      }
      if (onCore == null) {
        continue;
      }
      if (IntStream.of(reach.arenas()).anyMatch(used::get)
          || isKeptOut(transport, thread, reach.arenas(), nowNs)
          || transport.ask(Address.KERNEL, new KernelActor.GetRivals(reach.core()))
              != onCore.rivals()) {
        return null;
      }
      IntStream.of(reach.arenas()).forEach(used::set);
      IntStream arenas = IntStream.of(reach.arenas()).map(Address::arena);
      members.add(IntStream.concat(IntStream.of(threads[index]), arenas).toArray());
      untilNs = Math.min(untilNs, Math.min(reach.untilNs(), onCore.untilNs()));
    }
    return members.size() < 2 ? null : new Slice(members, untilNs);
  }

  /** A thread that has lost its core may still hold a lock. */
  private static boolean isKeptOut(Transport transport, int thread, int[] arenas, long nowNs) {
    ArenaActor.IsLockedAgainst look = new ArenaActor.IsLockedAgainst(thread, nowNs);
    return IntStream.of(arenas).anyMatch(arena -> transport.ask(Address.arena(arena), look));
  }
}
