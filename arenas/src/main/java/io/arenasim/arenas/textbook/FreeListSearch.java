package io.arenasim.arenas.textbook;

import io.arenasim.arenas.RequestCost;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.longs.LongArrays;

/** A best-fit walk along a list of the free blocks only, newest first. An exact fit ends it. */
final class FreeListSearch implements FitSearch {
  private final Blocks blocks;
  private final RequestCost cost;
  private final BlockTree list;
  private final BlockTree candidates;
  private long[] freedAt = {};
  private long frees;

  FreeListSearch(Blocks blocks, RequestCost cost) {
    this.blocks = blocks;
    this.cost = cost;
    IntComparator newestFirst = (a, b) -> Long.compare(freedAt[b], freedAt[a]);
    IntComparator bySize = (a, b) -> Long.compare(blocks.bytes(a), blocks.bytes(b));
    list = new BlockTree(blocks, newestFirst);
    candidates = new BlockTree(blocks, bySize.thenComparing(newestFirst));
  }

  @Override
  public int find(long bytes) {
    int block = candidates.firstOfAtLeast(bytes);
    cost.step(blocks.bytes(block) == bytes ? list.rankOf(block) : list.count());
    return block;
  }

  @Override
  public void onFreed(int block) {
    freedAt = LongArrays.grow(freedAt, block + 1);
    freedAt[block] = frees++;
    list.add(block);
    candidates.add(block);
  }

  @Override
  public void onTaken(int block) {
    list.remove(block);
    candidates.remove(block);
  }
}
