package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import java.util.function.IntConsumer;

/** All the bins of one {@code malloc_state}, for those that care only whether a chunk is in one. */
public final class Bins {
  public final FastBins fast;
  public final BinLists lists;
  public final SmallBins small;
  public final LargeBins large;
  private final Chunks chunks;
  private final Sizes sizes;

  public Bins(Chunks chunks, ArenaPages memory) {
    this.chunks = chunks;
    sizes = chunks.sizes();
    fast = new FastBins(chunks);
    lists = new BinLists(chunks, memory);
    small = new SmallBins(chunks, lists);
    large = new LargeBins(chunks, lists);
  }

  /** glibc's {@code bin_index}. */
  public int binFor(long chunkBytes) {
    return sizes.isSmall(chunkBytes) ? sizes.smallBin(chunkBytes) : large.binFor(chunkBytes);
  }

  public void addUnsorted(int chunk) {
    lists.insert(chunk, BinLists.UNSORTED, State.UNSORTED);
  }

  void addSorted(int chunk) {
    if (sizes.isSmall(chunks.size(chunk))) {
      small.add(chunk);
    } else {
      large.add(chunk);
    }
  }

  /** Takes a chunk out of the unsorted, small or large bin that holds it. */
  public void remove(int chunk) {
    if (chunks.state(chunk) == State.LARGE) {
      large.remove(chunk);
    } else {
      lists.remove(chunk);
    }
  }

  /** True only if a search for this size would succeed. It takes no virtual time. */
  public boolean holdChunkFor(long chunkBytes) {
    return fast.holds(chunkBytes) || lists.holdChunkFor(binFor(chunkBytes), chunkBytes);
  }

  /** Shows the chunks of the unsorted, small and large bins. */
  public void forEachBinned(IntConsumer visitor) {
    for (int bin = BinLists.UNSORTED; bin < Chunks.BINS; bin++) {
      lists.forEachIn(bin, visitor);
    }
  }
}
