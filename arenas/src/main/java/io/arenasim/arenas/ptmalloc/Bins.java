package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.HeapLayout.State;
import io.arenasim.arenas.Memory;
import java.util.function.IntConsumer;

/** All the bins of one arena, for those that care only whether a chunk is in one. */
final class Bins {
  final FastBins fast;
  final BinLists lists;
  final SmallBins small;
  final LargeBins large;
  private final Chunks chunks;

  Bins(Chunks chunks, Memory memory) {
    this.chunks = chunks;
    fast = new FastBins(chunks);
    lists = new BinLists(chunks, memory);
    small = new SmallBins(chunks, lists);
    large = new LargeBins(chunks, lists);
  }

  static int binFor(long chunkBytes) {
    return BinLists.isSmall(chunkBytes)
        ? SmallBins.binFor(chunkBytes)
        : LargeBins.binFor(chunkBytes);
  }

  void addUnsorted(int chunk) {
    lists.insert(chunk, BinLists.UNSORTED, State.UNSORTED);
  }

  void addSorted(int chunk) {
    if (BinLists.isSmall(chunks.size(chunk))) {
      small.add(chunk);
    } else {
      large.add(chunk);
    }
  }

  /** Takes a chunk out of the unsorted, small or large bin that holds it. */
  void remove(int chunk) {
    if (chunks.state(chunk) == State.LARGE) {
      large.remove(chunk);
    } else {
      lists.remove(chunk);
    }
  }

  /** Shows the chunks of the unsorted, small and large bins. */
  void forEachBinned(IntConsumer visitor) {
    for (int bin = BinLists.UNSORTED; bin < Chunks.BINS; bin++) {
      lists.forEachIn(bin, visitor);
    }
  }
}
