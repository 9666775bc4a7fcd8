package io.arenasim.workloads.generator.blocks;

import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import io.arenasim.workloads.LocalCalls;
import io.arenasim.workloads.generator.random.RandomStream;
import java.util.Locale;
import java.util.function.Consumer;

/** A thread's blocks under one name: a ring, so that both ends and any member come out at once. */
public final class Pile implements BlockHolder {
  private static final int NONE = -1;

  /** Which block a step takes next. */
  public enum Order {
    OLDEST,
    NEWEST,
    RANDOM;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final BlockTable table = new BlockTable();
  private final Block moving = new Block();
  private int mask = 7;
  private int head;
  private int size;

  /** The place that {@link #vacate} emptied and the next {@link #keep} fills. */
  private int vacant = NONE;

  public int size() {
    return size;
  }

  public int randomSlot(RandomStream random) {
    return slotOf((int) random.below(size));
  }

  /** Takes out a block, and saves its place for the next one kept. */
  public void vacate(int slot, Block into) {
    vacant = slot;
    table.load(slot, into);
  }

  /**
   * As {@link LocalCalls#make}, for calls that free and refill its slots. The caller is to {@link
   * #vacate} the slot of the call at which they stop.
   */
  public int makeLocally(LocalCalls local, long[] calls, int from, int to) {
    long[] blocks = table.words();
    if (blocks == null) {
      return from;
    }
    vacant = NONE;
    return local.make(calls, from, to, blocks);
  }

  @Override
  public void keep(Block block) {
    if (vacant == NONE) {
      append(block);
    } else if (block.isNull()) {
      closeVacancy();
    } else {
      table.store(vacant, block);
      vacant = NONE;
    }
  }

  public void take(Order order, RandomStream random, Block into) {
    if (order == Order.RANDOM) {
      vacate(randomSlot(random), into);
      closeVacancy();
    } else if (order == Order.NEWEST) {
      table.load(slotOf(--size), into);
    } else {
      table.load(head, into);
      head = slotOf(1);
      size--;
    }
  }

  /** Takes up to {@code count} blocks, packed for a message. */
  public long[] take(long count, Order order, RandomStream random) {
    long[] words = PackedBlocks.of(Math.min(count, size));
    Block block = new Block();
    for (int at = 0; at < words.length; at += Block.WORDS) {
      take(order, random, block);
      block.store(words, at);
    }
    return words;
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {
    for (int index = 0; index < size; index++) {
      if (slotOf(index) != vacant) {
        table.load(slotOf(index), moving);
        visitor.accept(moving);
      }
    }
  }

  private void append(Block block) {
    if (!block.isNull()) {
      if (size > mask) {
        grow();
      }
      table.store(slotOf(size++), block);
    }
  }

  private void grow() {
    PackedBlocks.checkHeld(size + 1L, Call.MAX_BLOCKS);
    for (int wrapped = 0; wrapped < head; wrapped++) {
      table.load(wrapped, moving);
      table.store(size + wrapped, moving);
    }
    mask = mask * 2 + 1;
  }

  private void closeVacancy() {
    table.load(slotOf(--size), moving);
    table.store(vacant, moving);
    vacant = NONE;
  }

  private int slotOf(int index) {
    return (head + index) & mask;
  }
}
