package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;

/** A queue for each chunk size below 1 KiB: the chunk that was freed first is reused first. */
public final class SmallBins {
  private final Chunks chunks;
  private final BinLists lists;

  SmallBins(Chunks chunks, BinLists lists) {
    this.chunks = chunks;
    this.lists = lists;
  }

  static int binFor(long chunkBytes) {
    return (int) (chunkBytes / Sizes.ALIGNMENT);
  }

  public void add(int chunk) {
    int bin = binFor(chunks.size(chunk));
    lists.insert(chunk, bin, HeapLayout.State.SMALL);
    lists.mark(bin);
  }

  /** Removes the oldest chunk of this size, if there is one. */
  public int take(long chunkBytes) {
    int chunk = lists.last(binFor(chunkBytes));
    if (chunk != Chunks.NONE) {
      chunks.check(Checkpoint.SMALL_TAKE, chunk);
      lists.remove(chunk);
    }
    return chunk;
  }
}
