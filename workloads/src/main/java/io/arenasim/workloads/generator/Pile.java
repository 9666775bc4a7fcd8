package io.arenasim.workloads.generator;

import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import java.util.Locale;
import java.util.function.Consumer;

/** A thread's blocks under one name: a ring, so that both ends and any member come out at once. */
final class Pile implements Holder {
  private static final int NONE = -1;

  /** Which block a step takes next. */
  enum Order {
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

  int size() {
    return size;
  }

  /** Takes out a random block, and saves its place for the next one kept. */
  void vacate(Dice dice, Block into) {
    vacant = slotOf((int) dice.below(size));
    table.load(vacant, into);
  }

  /** Puts {@code block} in the vacant place, and vacates another into it. */
  void refillAndVacate(Dice dice, Block block) {
    table.store(vacant, block);
    vacate(dice, block);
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

  void take(Order order, Dice dice, Block into) {
    if (order == Order.RANDOM) {
      vacate(dice, into);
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
  long[] take(long count, Order order, Dice dice) {
    long[] words = Parcels.of(Math.min(count, size));
    Block block = new Block();
    for (int at = 0; at < words.length; at += Block.WORDS) {
      take(order, dice, block);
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
    Parcels.checkHeld(size + 1L, BlockTable.MAX_BLOCKS);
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
