package io.arenasim.arenas.textbook;

import static io.arenasim.arenas.textbook.Blocks.NONE;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.kernel.Errno;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Blocks side by side below the program break, and the moves that allocators make on them. */
final class Heap {
  private final Blocks blocks;
  private final FitSearch search;
  private final long headerBytes;
  private final long wordBytes;
  private final ArenaPages memory;
  private final RequestCost cost;
  private long systemBytes;
  private long maxSystemBytes;
  private long freeBlocks;
  private long freeBytes;

  Heap(ArenaContext context, Blocks blocks, FitSearch search, long headerBytes) {
    this.blocks = blocks;
    this.search = search;
    this.headerBytes = headerBytes;
    wordBytes = context.sizes().wordBytes();
    memory = context.memory();
    cost = context.cost();
  }

  /** A free block that the search finds, now in use, or {@link Blocks#NONE}. */
  int reuse(long bytes) {
    int block = search.find(bytes);
    if (block != NONE) {
      take(block);
      cost.note(Route.FREE_LIST);
    }
    return block;
  }

  /** A new block in use from the break, or {@link Blocks#NONE} if the kernel refuses. */
  int grow(long bytes) {
    long paddingBytes = -memory.sbrk(0) & (wordBytes - 1);
    long start = memory.sbrk(paddingBytes + bytes);
    if (Errno.isError(start) || start < blocks.end(blocks.last())) {
      return NONE;
    }
    systemBytes += bytes;
    maxSystemBytes = Math.max(maxSystemBytes, systemBytes);
    cost.note(Route.BREAK);
    return create(blocks.last(), start + paddingBytes, bytes);
  }

  /** The last block, if it is free and the program has not moved the break past it. */
  int freeEnd() {
    int last = blocks.last();
    return blocks.isFree(last) && memory.sbrk(0) == blocks.end(last) ? last : NONE;
  }

  /** Gives the {@link #freeEnd} back to the kernel, but for {@code keptBytes} of it. */
  void shrink(long keptBytes) {
    int last = freeEnd();
    long bytes = blocks.bytes(last) - keptBytes;
    if (bytes <= 0) {
      return;
    }
    take(last);
    if (keptBytes == 0) {
      remove(last);
    } else {
      blocks.setBytes(last, keptBytes);
      release(last);
    }
    memory.sbrk(-bytes);
    systemBytes -= bytes;
    cost.note(Route.TRIMMED);
  }

  void take(int block) {
    search.onTaken(block);
    blocks.setFree(block, false);
    freeBlocks--;
    freeBytes -= blocks.bytes(block);
  }

  void release(int block) {
    blocks.setFree(block, true);
    search.onFreed(block);
    freeBlocks++;
    freeBytes += blocks.bytes(block);
  }

  /** Releases a block as one with its free neighbours, and tells of each merge. */
  void releaseMerged(int freed, Consumer<Route> merges) {
    int block = freed;
    if (freeBytesAfter(block) > 0) {
      absorbNext(block);
      merges.accept(Route.MERGED_AFTER);
    }
    int before = blocks.before(block);
    if (blocks.isFree(before) && blocks.end(before) == blocks.address(block)) {
      take(before);
      absorbNext(before);
      block = before;
      merges.accept(Route.MERGED_BEFORE);
    }
    release(block);
  }

  /** The size of the block that touches this one's end, if that is free; else zero. */
  long freeBytesAfter(int block) {
    int next = blocks.after(block);
    return blocks.isFree(next) && blocks.address(next) == blocks.end(block)
        ? blocks.bytes(next)
        : 0;
  }

  /** Makes the next block part of this one, which is in use. */
  void absorbNext(int block) {
    int next = blocks.after(block);
    if (blocks.isFree(next)) {
      take(next);
    }
    blocks.setBytes(block, blocks.bytes(block) + blocks.bytes(next));
    remove(next);
  }

  /** Cuts a block in use down to {@code keptBytes}, and returns the rest as a block in use. */
  int split(int block, long keptBytes) {
    long restBytes = blocks.bytes(block) - keptBytes;
    blocks.setBytes(block, keptBytes);
    return create(block, blocks.end(block), restBytes);
  }

  HeapTotals totals() {
    return new HeapTotals(systemBytes, maxSystemBytes, 0, freeBlocks, freeBytes, 0, 0, 0, 0);
  }

  /** One, unless the program's own {@code sbrk} has come between. */
  List<HeapLayout.Heap> regions() {
    List<HeapLayout.Heap> regions = new ArrayList<>();
    for (int block = blocks.after(NONE); block != NONE; block = blocks.after(block)) {
      long start = blocks.address(block);
      while (blocks.address(blocks.after(block)) == blocks.end(block)) {
        block = blocks.after(block);
      }
      long bytes = blocks.end(block) - start;
      regions.add(new HeapLayout.Heap(start, bytes, bytes));
    }
    return regions;
  }

  private int create(int before, long address, long bytes) {
    int block = blocks.insert(before, address, bytes);
    search.onCreated(block);
    memory.touch(address, headerBytes + wordBytes);
    return block;
  }

  private void remove(int block) {
    search.onRemoved(block);
    blocks.remove(block);
  }
}
