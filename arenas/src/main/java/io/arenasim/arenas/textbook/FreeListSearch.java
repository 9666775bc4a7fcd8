package io.arenasim.arenas.textbook;

import io.arenasim.arenas.Work;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.longs.LongArrays;

/** A best-fit walk along a list of the free blocks only, newest first. An exact fit ends it. */
final class FreeListSearch implements Search {
  private final Blocks blocks;
  private final Work work;
  private final BlockTree list;
  private final BlockTree candidates;
  private long[] freedAt = {};
  private long frees;

  FreeListSearch(Blocks blocks, Work work) {
    this.blocks = blocks;
    this.work = work;
    IntComparator newestFirst = (a, b) -> Long.compare(freedAt[b], freedAt[a]);
    IntComparator bySize = (a, b) -> Long.compare(blocks.bytes(a), blocks.bytes(b));
    list = new BlockTree(blocks, newestFirst);
    candidates = new BlockTree(blocks, bySize.thenComparing(newestFirst));
  }

  @Override
  public int find(long bytes) {
    int block = candidates.firstOfAtLeast(bytes);
    work.step(blocks.bytes(block) == bytes ? list.rankOf(block) : list.count());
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
