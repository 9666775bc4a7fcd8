package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;

/**
 * glibc's {@code av->top}, the free chunk at the end of the newest heap: the last resort, and the
 * only one that can grow.
 */
public final class Top {
  private final Chunks chunks;

  /** {@link Chunks#NONE}, whose size is zero, until the arena has any memory. */
  private int chunk = Chunks.NONE;

  public Top(Chunks chunks) {
    this.chunks = chunks;
  }

  public int chunk() {
    return chunk;
  }

  public long address() {
    return chunks.address(chunk);
  }

  public long bytes() {
    return chunks.size(chunk);
  }

  long end() {
    return chunks.end(chunk);
  }

  public void become(int newTop) {
    chunk = newTop;
    chunks.setState(newTop, State.TOP);
  }

  void resize(long changeBytes) {
    chunks.setSize(chunk, bytes() + changeBytes);
  }

  /** The top must always remain a chunk, so it cannot give its last bytes. */
  public boolean canGive(long bytes) {
    return bytes() - chunks.sizes().minChunkBytes() >= bytes;
  }

  /** Cuts a chunk from the top's start, or returns {@link Chunks#NONE} if it is too small. */
  public int cut(long chunkBytes) {
    if (!canGive(chunkBytes)) {
      return Chunks.NONE;
    }
    int piece = chunk;
    chunks.visit(piece);
    chunks.setState(piece, State.IN_USE);
    become(chunks.split(piece, chunkBytes));
    return piece;
  }

  /**
   * Moves the top to a fresh region, and ends the old one with a fence that stops merges from
   * running off it. Returns what is left of the old top, to be freed, or {@link Chunks#NONE}.
   */
  int moveTo(long address, long bytes) {
    int old = chunk;
    become(chunks.create(address, bytes));
    if (old == Chunks.NONE) {
      return Chunks.NONE;
    }
    long leftBytes =
        (chunks.size(old) - chunks.sizes().minChunkBytes()) & -chunks.sizes().alignment();
    if (leftBytes < chunks.sizes().minChunkBytes()) {
      chunks.setState(old, State.FENCE);
      return Chunks.NONE;
    }
    chunks.setState(old, State.IN_USE);
    chunks.setState(chunks.split(old, leftBytes), State.FENCE);
    return old;
  }
}
