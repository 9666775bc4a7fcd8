package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.Top;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Trait;
import java.util.function.IntConsumer;

/**
 * Changes the bounds of chunks that are in use, as {@code _int_realloc} and {@code _int_memalign}
 * do.
 */
final class Reshaping {
  private final Chunks chunks;
  private final Bins bins;
  private final Top top;
  private final Freeing freeing;
  private final Sizes sizes;
  private final boolean mergesOffcuts;
  private final boolean shedsSlivers;

  Reshaping(Glibc glibc, Chunks chunks, Bins bins, Top top, Freeing freeing) {
    this.chunks = chunks;
    this.bins = bins;
    this.top = top;
    this.freeing = freeing;
    mergesOffcuts = glibc.has(Trait.MEMALIGN_MERGES_OFFCUTS);
    shedsSlivers = glibc.has(Trait.MEMALIGN_SHEDS_SLIVERS);
    sizes = chunks.sizes();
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
    if (chunks.size(chunk) - chunkBytes >= sizes.minChunkBytes()) {
      freeing.free(chunks.split(chunk, chunkBytes));
    }
  }

  /** Cuts an aligned chunk out of a roomy one, and frees both ends. */
  int align(int roomy, long alignment, long chunkBytes) {
    int chunk = roomy;
    long leadBytes = sizes.leadFor(chunks.blockAddress(roomy), alignment);
    if (leadBytes > 0) {
      chunk = chunks.split(roomy, leadBytes);
      freeOffcut(roomy, freeing::mergeAndTidy);
    }
    if (isWorthCutting(chunks.size(chunk) - chunkBytes, chunks.after(chunk))) {
      freeOffcut(chunks.split(chunk, chunkBytes), freeing::mergeTail);
    }
    return chunk;
  }

  private boolean isWorthCutting(long excessBytes, int next) {
    if (!mergesOffcuts) {
      return excessBytes > sizes.minChunkBytes();
    }
    boolean nextIsFree = next == top.chunk() || chunks.isBinned(next);
    return excessBytes >= sizes.minChunkBytes() || (shedsSlivers && excessBytes > 0 && nextIsFree);
  }

  private void freeOffcut(int offcut, IntConsumer merger) {
    if (mergesOffcuts) {
      merger.accept(offcut);
    } else {
      freeing.free(offcut);
    }
  }
}
