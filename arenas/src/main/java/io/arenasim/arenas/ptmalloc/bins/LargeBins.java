package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The large bins of {@code _int_malloc}, for ranges of sizes, each sorted from largest to smallest.
 * The first chunk of each size leads the others, and searches step from leader to leader.
 */
public final class LargeBins {
  private static final int FIRST = 64;
  private static final int LAST = 126;
  private static final int STEP_SHIFT = 6;
  private static final long WIDE_START_BYTES = 21 * 512;

  private final Chunks chunks;
  private final BinLists lists;

  /** Fast path: among mixed sizes, the CPU cannot foresee which width of bin the next one has. */
  private final byte[] binByStep = new byte[(int) (WIDE_START_BYTES >>> STEP_SHIFT)];

  private final @Nullable IntArrayList[] leadersByBin = new IntArrayList[LAST - FIRST + 1];

  LargeBins(Chunks chunks, BinLists lists) {
    this.chunks = chunks;
    this.lists = lists;
    Sizes sizes = chunks.sizes();
    int firstStep = (int) (sizes.minLargeBytes() >>> STEP_SHIFT);
    // glibc has a table for each word size and alignment; they differ only in where the narrowest
    // bins end.
    int narrowSteps = sizes.wordBytes() == Long.BYTES ? 49 : sizes.alignment() == 16 ? 46 : 39;
    for (int step = firstStep; step < binByStep.length; step++) {
      binByStep[step] = (byte) (step < narrowSteps ? FIRST + step - firstStep : 91 + step / 8);
    }
  }

  /** Bins widen with the size: 64 bytes each at first, then 512, 4 KiB, 32 KiB and 256 KiB. */
  int binFor(long chunkBytes) {
    if (chunkBytes < WIDE_START_BYTES) {
      return binByStep[(int) chunkBytes >>> STEP_SHIFT];
    } else if (chunkBytes < 11 << 12) {
      return 110 + (int) (chunkBytes >>> 12);
    } else if (chunkBytes < 5 << 15) {
      return 119 + (int) (chunkBytes >>> 15);
    }
    return (int) Math.min(LAST, 124 + (chunkBytes >>> 18));
  }

  void add(int chunk) {
    long size = chunks.size(chunk);
    int bin = binFor(size);
    int last = lists.last(bin);
    int predecessor = last == Chunks.NONE ? bin : predecessorOf(chunk, bin, last);
    lists.insert(chunk, predecessor, HeapLayout.State.LARGE);
    lists.mark(bin);
  }

  private int predecessorOf(int chunk, int bin, int last) {
    long size = chunks.size(chunk);
    IntArrayList leaders = leadersOf(bin);
    if (isAlone(last)) {
      leaders.clear();
      leaders.add(last);
    }
    if (size < visitedSize(last)) {
      leaders.add(chunk);
      return last;
    }
    int rank = 0;
    while (size < visitedSize(leaders.getInt(rank))) {
      rank++;
    }
    // A chunk goes in second among those of its size, so the links between sizes stay as they are.
    int leader = leaders.getInt(rank);
    if (size == chunks.size(leader)) {
      return leader;
    }
    leaders.add(rank, chunk);
    return chunks.backward(leader);
  }

  void remove(int chunk) {
    if (!isAlone(chunk) && chunks.size(chunks.backward(chunk)) != chunks.size(chunk)) {
      removeLeader(chunk);
    }
    lists.remove(chunk);
  }

  private void removeLeader(int chunk) {
    long size = chunks.size(chunk);
    IntArrayList leaders = leadersOf(binFor(size));
    int rank = leaders.lastIndexOf(chunk);
    int follower = chunks.forward(chunk);
    if (chunks.size(follower) == size) {
      leaders.set(rank, follower);
    } else {
      leaders.removeInt(rank);
    }
  }

  /** The smallest chunk that is large enough in this size's own bin, or {@link Chunks#NONE}. */
  public int bestFit(long chunkBytes) {
    int bin = binFor(chunkBytes);
    int last = lists.last(bin);
    if (last == Chunks.NONE || visitedSize(chunks.forward(bin)) < chunkBytes) {
      return Chunks.NONE;
    } else if (isAlone(last)) {
      chunks.visit(last);
      return last;
    }
    IntArrayList leaders = leadersOf(bin);
    int rank = leaders.size() - 1;
    while (visitedSize(leaders.getInt(rank)) < chunkBytes) {
      rank--;
    }
    int leader = leaders.getInt(rank);
    int follower = chunks.forward(leader);
    return chunks.size(follower) == chunks.size(leader) ? follower : leader;
  }

  /** The fast path: most bins have one chunk or none, and then their leaders are not kept. */
  private boolean isAlone(int chunk) {
    return chunks.forward(chunk) == chunks.backward(chunk);
  }

  private long visitedSize(int chunk) {
    chunks.visit(chunk);
    return chunks.size(chunk);
  }

  private IntArrayList leadersOf(int bin) {
    IntArrayList leaders = leadersByBin[bin - FIRST];
    if (leaders == null) {
      leaders = new IntArrayList(2);
      leadersByBin[bin - FIRST] = leaders;
    }
    return leaders;
  }
}
