package io.arenasim.arenas.textbook;

import io.arenasim.arenas.RequestCost;
import it.unimi.dsi.fastutil.ints.IntComparator;

/** A walk over every block, free or not, from the lowest address. */
final class AllBlocksSearch implements FitSearch {
  /** Where the walk ends. */
  enum Fit {
    /** At the first free block that is large enough. */
    FIRST,
    /** At an exact fit; else it sees every block, and takes the first of the smallest that fit. */
    BEST
  }

  private final Blocks blocks;
  private final RequestCost cost;
  private final Fit fit;
  private final BlockTree all;
  private final BlockTree candidates;

  AllBlocksSearch(Blocks blocks, RequestCost cost, Fit fit) {
    this.blocks = blocks;
    this.cost = cost;
    this.fit = fit;
    IntComparator byAddress = (a, b) -> Long.compare(blocks.address(a), blocks.address(b));
    IntComparator bySize = (a, b) -> Long.compare(blocks.bytes(a), blocks.bytes(b));
    all = new BlockTree(blocks, byAddress);
    candidates =
        new BlockTree(blocks, fit == Fit.FIRST ? byAddress : bySize.thenComparing(byAddress));
  }

  @Override
  public int find(long bytes) {
    int block = candidates.firstOfAtLeast(bytes);
    boolean stopsThere = block != Blocks.NONE && (fit == Fit.FIRST || blocks.bytes(block) == bytes);
    cost.step(stopsThere ? all.rankOf(block) : all.count());
    return block;
  }

  @Override
  public void onCreated(int block) {
    all.add(block);
  }

  @Override
  public void onRemoved(int block) {
    all.remove(block);
  }

  @Override
  public void onFreed(int block) {
    candidates.add(block);
  }

  @Override
  public void onTaken(int block) {
    candidates.remove(block);
  }
}
