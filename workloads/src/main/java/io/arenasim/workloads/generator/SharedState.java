package io.arenasim.workloads.generator;

import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import io.arenasim.workloads.generator.blocks.PackedBlocks;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The things that scripted threads share. Each method returns null or false to make one wait. */
final class SharedState {
  private SharedState() {}

  /** Batches of blocks on their way from one thread to another. */
  static final class Queue {
    private final Deque<long[]> batches = new ArrayDeque<>();
    private final Condition hasRoom = new Condition();
    private final Condition hasBatch = new Condition();

    boolean send(int thread, long[] batch, int limit, IntConsumer wake) {
      // Main sends before there is anyone to receive.
      if (!hasRoom.admits(thread, () -> batches.size() < limit || thread == 0)) {
        return false;
      }
      batches.add(batch);
      hasBatch.signal(wake);
      return true;
    }

    long @Nullable [] receive(int thread, IntConsumer wake) {
      if (!hasBatch.admits(thread, () -> !batches.isEmpty())) {
        return null;
      }
      long[] batch = batches.remove();
      hasRoom.signal(wake);
      return batch;
    }

    void forEachLive(Consumer<Block> visitor) {
      batches.forEach(batch -> PackedBlocks.forEach(batch, visitor));
    }
  }

  /** Slots in which threads leave blocks for each other. */
  static final class Table {
    private final BlockTable blocks = new BlockTable();
    private final BitSet filled = new BitSet();
    private final Block block = new Block();

    long[] swap(int[] slots, long[] given) {
      long[] taken = PackedBlocks.of(slots.length);
      for (int index = 0; index < slots.length; index++) {
        blocks.load(slots[index], block);
        block.store(taken, index * Block.WORDS);
        block.load(given, index * Block.WORDS);
        blocks.store(slots[index], block);
        filled.set(slots[index]);
      }
      return taken;
    }

    void forEachLive(Consumer<Block> visitor) {
      for (int slot = filled.nextSetBit(0); slot >= 0; slot = filled.nextSetBit(slot + 1)) {
        blocks.load(slot, block);
        visitor.accept(block);
      }
    }
  }

  /** Steps that only so many threads follow at once: the step {@code turn}. */
  static final class CriticalSection {
    private final WaitQueue line = new WaitQueue();
    private int inside;

    boolean begin(int thread, int atOnce, IntConsumer wake) {
      if (!line.admits(thread, inside < atOnce)) {
        return false;
      }
      if (++inside < atOnce) {
        line.wakeFirst(wake);
      }
      return true;
    }

    void end(IntConsumer wake) {
      inside--;
      line.wakeFirst(wake);
    }
  }

  /** Where threads wait until all have come. */
  static final class Barrier {
    private final BitSet waiting = new BitSet();
    private final BitSet released = new BitSet();
    private int arrivals;

    boolean attend(int thread, int parties, IntConsumer wake) {
      if (!released.get(thread) && !waiting.get(thread)) {
        waiting.set(thread);
        if (++arrivals == parties) {
          released.or(waiting);
          waiting.stream().forEach(wake);
          waiting.clear();
          arrivals = 0;
        }
      }
      boolean isOver = released.get(thread);
      released.clear(thread);
      return isOver;
    }
  }
}
