package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import java.util.function.IntConsumer;

/**
 * The circular lists behind the unsorted, small and large bins, and the map of those in use.
 * Removal is glibc's {@code unlink_chunk}.
 */
public final class BinLists {
  public static final int UNSORTED = 1;

  private static final int MAX_UNSORTED_LOOKS = 64;

  private final Sizes sizes;
  private final Chunks chunks;
  private final ArenaPages memory;

  /** A bit is set when a bin gets a chunk, and cleared only when a search finds it empty. */
  private final long[] binMap = new long[Chunks.BINS / Long.SIZE];

  private long count;
  private long bytes;

  BinLists(Chunks chunks, ArenaPages memory) {
    this.chunks = chunks;
    this.memory = memory;
    sizes = chunks.sizes();
    for (int bin = UNSORTED; bin < Chunks.BINS; bin++) {
      chunks.setForward(bin, bin);
      chunks.setBackward(bin, bin);
    }
  }

  public static boolean isHead(int chunk) {
    return chunk < Chunks.BINS;
  }

  public long count() {
    return count;
  }

  public long bytes() {
    return bytes;
  }

  /** The chunk at the back of a bin, or {@link Chunks#NONE}. */
  int last(int bin) {
    // A head's address follows from a size, so the CPU does not wait to fetch it.
    chunks.visitAlongside(bin);
    int last = chunks.backward(bin);
    return last == bin ? Chunks.NONE : last;
  }

  /** Links {@code chunk} in behind {@code predecessor}, a chunk of the bin or its head. */
  void insert(int chunk, int predecessor, State state) {
    int successor = chunks.forward(predecessor);
    link(predecessor, chunk);
    link(chunk, successor);
    chunks.setState(chunk, state);
    chunks.visitAlongside(predecessor, successor);
    long size = chunks.size(chunk);
    memory.touch(
        chunks.address(chunk), sizes.isSmall(size) ? sizes.minChunkBytes() : sizes.largeLinksEnd());
    count++;
    bytes += size;
  }

  void remove(int chunk) {
    int predecessor = chunks.backward(chunk);
    int successor = chunks.forward(chunk);
    link(predecessor, successor);
    chunks.setState(chunk, State.IN_USE);
    chunks.visitLinked(chunk, predecessor, successor);
    count--;
    bytes -= chunks.size(chunk);
  }

  void mark(int bin) {
    binMap[bin >>> 6] |= 1L << bin;
  }

  /** The last chunk of the first bin above {@code bin} that has any, or {@link Chunks#NONE}. */
  public int lastAbove(int bin) {
    for (int word = (bin + 1) >>> 6; word < binMap.length; word++) {
      long above = word == (bin + 1) >>> 6 ? -1L << (bin + 1) : -1L;
      for (long marked = binMap[word] & above; marked != 0; marked &= marked - 1) {
        int chunk = last(word << 6 | Long.numberOfTrailingZeros(marked));
        if (chunk != Chunks.NONE) {
          return chunk;
        }
        binMap[word] &= ~Long.lowestOneBit(marked);
      }
    }
    return Chunks.NONE;
  }

  /**
   * Looks for a chunk of at least this size in its own bin, in those above, and among the oldest
   * that are unsorted.
   */
  boolean holdChunkFor(int ownBin, long chunkBytes) {
    for (int bin = ownBin; bin < Chunks.BINS; bin++) {
      boolean isMarked = (binMap[bin >>> 6] & 1L << bin) != 0;
      // A bin's first chunk is its largest, and a list head has no size.
      if (isMarked && chunks.size(chunks.forward(bin)) >= chunkBytes) {
        return true;
      }
    }
    int chunk = chunks.backward(UNSORTED);
    for (int looks = 0; looks < MAX_UNSORTED_LOOKS && chunk != UNSORTED; looks++) {
      if (chunks.size(chunk) >= chunkBytes) {
        return true;
      }
      chunk = chunks.backward(chunk);
    }
    return false;
  }

  /** Shows a bin's chunks from front to back, at no cost in virtual time. */
  public void forEachIn(int bin, IntConsumer visitor) {
    for (int chunk = chunks.forward(bin); chunk != bin; chunk = chunks.forward(chunk)) {
      visitor.accept(chunk);
    }
  }

  private void link(int first, int second) {
    chunks.setForward(first, second);
    chunks.setBackward(second, first);
  }
}
