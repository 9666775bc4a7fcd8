package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.Top;
import io.arenasim.arenas.settings.Glibc;

/** Changes the bounds of chunks that are in use, for realloc and memalign. */
final class Reshaping {
  private final Chunks chunks;
  private final Bins bins;
  private final Top top;
  private final Freeing freeing;
  private final boolean mergesOffcuts;

  Reshaping(Glibc glibc, Chunks chunks, Bins bins, Top top, Freeing freeing) {
    this.chunks = chunks;
    this.bins = bins;
    this.top = top;
    this.freeing = freeing;
    mergesOffcuts = glibc.has(Glibc.Trait.MEMALIGN_MERGES_OFFCUTS);
  }

  /** Resizes a chunk where it is, growing into the top or a free successor if need be. */
  boolean resize(int chunk, long chunkBytes) {
    int next = chunks.after(chunk);
    chunks.visit(chunk);
    chunks.visit(next);
    long lackingBytes = chunkBytes - chunks.size(chunk);
    if (lackingBytes > 0 && next == top.chunk() && top.canGive(lackingBytes)) {
      top.cut(lackingBytes);
      chunks.absorbNext(chunk);
    } else if (lackingBytes > 0 && chunks.isBinned(next) && chunks.size(next) >= lackingBytes) {
      chunks.check(Checkpoint.UNLINK, next);
      bins.remove(next);
      chunks.absorbNext(chunk);
    } else if (lackingBytes > 0) {
      return false;
    }
    freeExcess(chunk, chunkBytes);
    return true;
  }

  /** Frees what a chunk has beyond this size, if that makes a chunk. */
  void freeExcess(int chunk, long chunkBytes) {
    if (chunks.size(chunk) - chunkBytes >= Sizes.MIN_CHUNK) {
      freeing.free(chunks.split(chunk, chunkBytes));
    }
  }

  /** Cuts an aligned chunk out of a roomy one, and frees both ends. */
  int align(int roomy, long alignment, long chunkBytes) {
    int chunk = roomy;
    long leadBytes = MappedChunks.leadFor(chunks.blockAddress(roomy), alignment);
    if (leadBytes > 0) {
      chunk = chunks.split(roomy, leadBytes);
      freeOffcut(roomy);
    }
    if (isWorthCutting(chunks.size(chunk) - chunkBytes, chunks.after(chunk))) {
      freeOffcut(chunks.split(chunk, chunkBytes));
    }
    return chunk;
  }

  private boolean isWorthCutting(long excessBytes, int next) {
    if (!mergesOffcuts) {
      return excessBytes > Sizes.MIN_CHUNK;
    }
    boolean nextIsFree = next == top.chunk() || chunks.isBinned(next);
    return excessBytes >= Sizes.MIN_CHUNK || (excessBytes > 0 && nextIsFree);
  }

  private void freeOffcut(int offcut) {
    if (mergesOffcuts) {
      freeing.mergeAndTidy(offcut);
    } else {
      freeing.free(offcut);
    }
  }
}
