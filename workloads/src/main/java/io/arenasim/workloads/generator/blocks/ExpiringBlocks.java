package io.arenasim.workloads.generator.blocks;

import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.RandomStream;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Consumer;

/** Blocks that each die once a drawn number of younger ones have joined them. */
public final class ExpiringBlocks implements BlockHolder {
  private final Distribution lifetime;
  private final RandomStream random;
  private final BlockTable table = new BlockTable();
  private final LongArrayList deaths = new LongArrayList();
  private final IntArrayList spareSlots = new IntArrayList();
  private final IntHeapPriorityQueue slotsByDeath =
      new IntHeapPriorityQueue(
          (left, right) -> Long.compare(deaths.getLong(left), deaths.getLong(right)));
  private long births;

  public ExpiringBlocks(Distribution lifetime, RandomStream random) {
    this.lifetime = lifetime;
    this.random = random;
  }

  @Override
  public void keep(Block block) {
    long death = ++births + lifetime.draw(random);
    if (block.isNull()) {
      return;
    }
    if (spareSlots.isEmpty()) {
      PackedBlocks.checkHeld(deaths.size() + 1L, Call.MAX_BLOCKS);
      spareSlots.push(deaths.size());
      deaths.add(0);
    }
    int slot = spareSlots.popInt();
    deaths.set(slot, death);
    table.store(slot, block);
    slotsByDeath.enqueue(slot);
  }

  /** Takes out a block whose time has come; false if there is none. */
  public boolean takeDead(Block into) {
    if (slotsByDeath.isEmpty() || deaths.getLong(slotsByDeath.firstInt()) > births) {
      return false;
    }
    int slot = slotsByDeath.dequeueInt();
    table.load(slot, into);
    deaths.set(slot, 0);
    spareSlots.push(slot);
    return true;
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {
    Block block = new Block();
    for (int slot = 0; slot < deaths.size(); slot++) {
      if (deaths.getLong(slot) > 0) {
        table.load(slot, block);
        visitor.accept(block);
      }
    }
  }
}
