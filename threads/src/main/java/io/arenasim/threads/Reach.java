package io.arenasim.threads;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.time.Turn;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * What a thread expects to use for the time being. It only guides how a run is partitioned: a
 * thread that goes beyond it is found out, and costs time but never changes a result.
 *
 * @param arenas its own, and those of the blocks that it holds or has cached
 * @param core the one that it ran on last
 * @param untilNs when it may first hand over a block, take one, trim or exit
 * @param mayWait see {@link Program#mayWait}
 * @param blocks how many were looked at
 */
public record Reach(int[] arenas, int core, long untilNs, boolean mayWait, long blocks) {
  private static final Reach UNKNOWN = new Reach(new int[0], 0, 0, true, 0);

  /**
   * @param inHand the block of the call that the thread is making
   * @param callNs the least that a call takes
   */
  static Reach of(
      Program program, MallocFamily family, Block inHand, int core, long nowNs, long callNs) {
    long calls = program.callsAlone();
    if (calls == 0 || family.attachedArena() == ArenaList.NONE) {
      return UNKNOWN;
    }
    ArenaSet used = new ArenaSet();
    used.arenas.set(family.attachedArena());
    used.accept(inHand);
    family.tcache().contents().forEach(used);
    program.forEachLive(used);
    boolean isEndless = calls >= (Turn.NEVER - nowNs) / Math.max(1, callNs) / 2;
    long untilNs = isEndless ? Turn.NEVER : nowNs + calls * callNs;
    return new Reach(used.arenas.stream().toArray(), core, untilNs, program.mayWait(), used.blocks);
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
