package io.arenasim.threads;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.time.Turn;
import io.arenasim.kernel.cores.Grant;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a thread expects to use for the time being. It only guides how a run is partitioned: a
 * thread that goes beyond it is found out, and costs time but never changes a result.
 *
 * @param arenas its own, and those of the blocks that it holds or has cached
 * @param core the one that it ran on last
 * @param onCore null if it has no core now
 * @param untilNs when it may first hand over a block, take one, trim or exit
 * @param mayWait see {@link Program#mayWait}
 * @param blocks how many were looked at
 */
public record Reach(
    int[] arenas, int core, @Nullable OnCore onCore, long untilNs, boolean mayWait, long blocks) {
  /**
   * @param rivals as the thread last heard of them
   * @param untilNs when it may first give up the core, if those stay and it finds no lock held
   */
  public record OnCore(Grant.Rivals rivals, long untilNs) {}

  private static final Reach UNKNOWN = new Reach(new int[0], 0, null, 0, true, 0);

  /**
   * @param inHand the block of the call that the thread is making
   */
  static Reach of(Program program, MallocFamily family, Block inHand, CoreLease lease, long nowNs) {
    long calls = program.callsAlone();
    if (calls == 0 || family.attachedArena() == ArenaList.NONE) {
      return UNKNOWN;
    }
    ArenaSet used = new ArenaSet();
    used.arenas.set(family.attachedArena());
    used.accept(inHand);
    family.tcache().contents().forEach(used);
    program.forEachLive(used);
    long callNs = family.tcacheCallNs();
    long awakeCalls = family.arenaClient().isWaiting() ? 0 : program.callsAwake();
    return new Reach(
        used.arenas.stream().toArray(),
        lease.core(),
        lease.describe(after(awakeCalls, callNs, nowNs)),
        after(calls, callNs, nowNs),
        program.mayWait(),
        used.blocks);
  }

  /** The earliest end of so many calls, if none takes less than {@code callNs}. */
  private static long after(long calls, long callNs, long nowNs) {
    boolean isEndless = calls >= (Turn.NEVER - nowNs) / Math.max(1, callNs) / 2;
    return isEndless ? Turn.NEVER : nowNs + calls * callNs;
  }

  private static final class ArenaSet implements Consumer<Block> {
    final BitSet arenas = new BitSet();
    long blocks;

    @Override
    public void accept(Block block) {
      blocks++;
      if (!block.isNull() && block.arena != Block.MAPPED) {
        arenas.set(block.arena);
      }
    }
  }
}
