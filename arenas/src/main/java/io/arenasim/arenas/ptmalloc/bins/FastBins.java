package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import java.util.function.IntConsumer;

/**
 * glibc's {@code fastbinsY}: stacks of tiny freed chunks, one per size, that stay unmerged until
 * something needs the room.
 */
public final class FastBins {

  private final Chunks chunks;
  private final int[] tops;
  private boolean mayHoldChunks;
  private long count;
  private long bytes;

  FastBins(Chunks chunks) {
    this.chunks = chunks;
    tops = new int[chunks.sizes().fastbins()];
  }

  public int binFor(long chunkBytes) {
    return chunks.sizes().fastbin(chunkBytes);
  }

  public int bins() {
    return tops.length;
  }

  public long count() {
    return count;
  }

  public long bytes() {
    return bytes;
  }

  /** True from the first push until the next {@link #drain}, even if all were popped since. */
  public boolean mayHoldChunks() {
    return mayHoldChunks;
  }

  boolean holds(long chunkBytes) {
    return chunks.sizes().isSmall(chunkBytes)
        && binFor(chunkBytes) < tops.length
        && tops[binFor(chunkBytes)] != Chunks.NONE;
  }

  public void push(int chunk) {
    int bin = binFor(chunks.size(chunk));
    chunks.visit(chunk);
    // glibc checks that the next size is plausible.
    chunks.visit(chunks.after(chunk));
    chunks.setForward(chunk, tops[bin]);
    chunks.setState(chunk, State.FAST);
    tops[bin] = chunk;
    mayHoldChunks = true;
    count++;
    bytes += chunks.size(chunk);
  }

  /** The newest chunk of a bin, or {@link Chunks#NONE}. */
  public int pop(int bin) {
    int chunk = tops[bin];
    if (chunk != Chunks.NONE) {
      chunks.visitFast(chunk);
      tops[bin] = chunks.forward(chunk);
      chunks.setState(chunk, State.IN_USE);
      count--;
      bytes -= chunks.size(chunk);
    }
    return chunk;
  }

  /** Pops everything, smallest size first. */
  public void drain(IntConsumer taker) {
    mayHoldChunks = false;
    for (int bin = 0; bin < tops.length; bin++) {
      for (int chunk = pop(bin); chunk != Chunks.NONE; chunk = pop(bin)) {
        taker.accept(chunk);
      }
    }
  }

  public void forEachIn(int bin, IntConsumer visitor) {
    for (int chunk = tops[bin]; chunk != Chunks.NONE; chunk = chunks.forward(chunk)) {
      visitor.accept(chunk);
    }
  }
}
