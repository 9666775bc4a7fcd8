package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.ptmalloc.bins.BinLists;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.Heaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;

/** Draws the full picture of an arena. */
final class Layouts {
  private Layouts() {}

  static HeapLayout of(Chunks chunks, Bins bins, Heaps heaps, long lastRemainder) {
    List<HeapLayout.Chunk> all = new ArrayList<>();
    for (int last : heaps.lastChunks()) {
      int first = all.size();
      for (int chunk = last; chunk != Chunks.NONE; chunk = chunks.before(chunk)) {
        all.add(describe(chunks, chunk));
      }
      Collections.reverse(all.subList(first, all.size()));
    }
    List<HeapLayout.Bin> filled = new ArrayList<>();
    for (int bin = 0; bin < bins.fast.bins(); bin++) {
      addBin(filled, chunks, bin, bins.fast::forEachIn);
    }
    for (int bin = BinLists.UNSORTED; bin < Chunks.BINS; bin++) {
      addBin(filled, chunks, bin, bins.lists::forEachIn);
    }
    return new HeapLayout(
        heaps.list().toArray(HeapLayout.Heap[]::new),
        all.toArray(HeapLayout.Chunk[]::new),
        filled.toArray(HeapLayout.Bin[]::new),
        lastRemainder,
        chunks.sizes().headerBytes());
  }

  private interface BinWalk {
    void forEachIn(int bin, IntConsumer visitor);
  }

  private static void addBin(List<HeapLayout.Bin> filled, Chunks chunks, int bin, BinWalk walk) {
    List<HeapLayout.Chunk> members = new ArrayList<>();
    walk.forEachIn(bin, chunk -> members.add(describe(chunks, chunk)));
    if (!members.isEmpty()) {
      State kind = members.get(0).state();
      filled.add(new HeapLayout.Bin(kind, bin, members.toArray(HeapLayout.Chunk[]::new)));
    }
  }

  private static HeapLayout.Chunk describe(Chunks chunks, int chunk) {
    return new HeapLayout.Chunk(chunks.address(chunk), chunks.size(chunk), chunks.state(chunk));
  }
}
