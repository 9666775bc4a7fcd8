package io.arenasim.workloads.generator.blocks;

import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import io.arenasim.workloads.CallPlan;
import io.arenasim.workloads.generator.random.RandomStream;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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

  /** Takes out a random block, and saves its place for the next one kept. */
  public void vacate(RandomStream random, Block into) {
    vacant = randomSlot(random);
    table.load(vacant, into);
  }

  public int randomSlot(RandomStream random) {
    return slotOf((int) random.below(size));
  }

  /** The blocks by slot, for a {@link CallPlan} to free and refill; null if they are too many. */
  public long @Nullable [] slots() {
    return table.words();
  }

  /** Gives up a slot that a plan could not refill. */
  public void drop(int slot) {
    vacant = slot;
    closeVacancy();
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
      vacate(random, into);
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
      table.load(slotOf(index), moving);
      if (slotOf(index) != vacant && !moving.isNull()) {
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
