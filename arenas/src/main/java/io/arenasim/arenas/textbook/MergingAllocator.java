package io.arenasim.arenas.textbook;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Route;
import java.util.function.Function;

/** An allocator that splits a block that is too large, and merges free neighbours. */
abstract sealed class MergingAllocator extends TextbookAllocator permits BlockList, BoundaryTag {
  MergingAllocator(
      ArenaContext context,
      Function<Blocks, FitSearch> search,
      int headerWords,
      int leastPayloadWords) {
    super(context, search, headerWords, leastPayloadWords);
  }

  @Override
  void release(int block) {
    heap.releaseMerged(block, cost::note);
    cost.note(Route.INTO_FREE_LIST);
  }

  @Override
  final boolean resize(int block, long bytes) {
    if (bytes > blocks.bytes(block) + heap.freeBytesAfter(block)) {
      return false;
    }
    if (bytes > blocks.bytes(block)) {
      heap.absorbNext(block);
    }
    releaseExcess(block, bytes);
    return true;
  }

  @Override
  final int carve(int roomy, long leadBytes, long bytes) {
    int block = roomy;
    if (leadBytes > 0) {
      block = heap.split(roomy, leadBytes);
      release(roomy);
    }
    releaseExcess(block, bytes);
    return block;
  }

  @Override
  public final void trim(long padBytes) {
    if (!isHopeless(padBytes)) {
      heap.shrink(padBytes == 0 ? 0 : leastBytes + (padBytes & -sizes.wordBytes()));
    }
  }

  private void releaseExcess(int block, long bytes) {
    if (blocks.bytes(block) - bytes >= leastBytes) {
      cost.note(Route.SPLIT);
      release(heap.split(block, bytes));
    }
  }
}
