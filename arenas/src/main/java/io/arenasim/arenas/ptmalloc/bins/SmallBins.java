package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;

/**
 * The small bins of {@code _int_malloc}: a queue for each size, in which the chunk that was freed
 * first is reused first.
 */
public final class SmallBins {
  private final Chunks chunks;
  private final BinLists lists;

  SmallBins(Chunks chunks, BinLists lists) {
    this.chunks = chunks;
    this.lists = lists;
  }

  public void add(int chunk) {
    int bin = chunks.sizes().smallBin(chunks.size(chunk));
    lists.insert(chunk, bin, HeapLayout.State.SMALL);
    lists.mark(bin);
  }

  /** Removes the oldest chunk of this size, if there is one. */
  public int take(long chunkBytes) {
    int chunk = lists.last(chunks.sizes().smallBin(chunkBytes));
    if (chunk != Chunks.NONE) {
      chunks.check(Checkpoint.SMALL_TAKE, chunk);
      lists.remove(chunk);
      // The next header says whether this chunk is in use.
      chunks.visitAlongside(chunks.after(chunk));
    }
    return chunk;
  }
}
