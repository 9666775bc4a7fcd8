package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.Pages;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A secondary arena's memory: heaps of up to 64 MiB, of which only the newest grows and shrinks.
 */
public final class HeapChain implements Heaps {
  private static final long HEAP_HEADER_BYTES = 48;
  private static final long ARENA_STATE_BYTES = 2200;
  private static final long MIN_HEAP_BYTES = 32 << 10;

  private static final class Heap {
    final long start;
    long bytes;
    long writableBytes;

    /** The chunk that ends it, once there is a newer heap. */
    int fence = Chunks.NONE;

    Heap(long start) {
      this.start = start;
    }
  }

  private final List<Heap> heaps = new ArrayList<>();
  private final Chunks chunks;
  private final Bins bins;
  private final Top top;
  private final HeapSpans spans;
  private final ArenaPages memory;
  private final SystemCalls system;
  private final RequestCost cost;
  private long systemBytes;

  public HeapChain(ArenaContext context, Chunks chunks, Bins bins, Top top) {
    this.chunks = chunks;
    this.bins = bins;
    this.top = top;
    spans = new HeapSpans(context);
    memory = context.memory();
    system = context.system();
    cost = context.cost();
  }

  @Override
  public boolean open(long requestBytes, long topPadBytes) {
    long stateEnd = HEAP_HEADER_BYTES + ARENA_STATE_BYTES;
    long overheadBytes = stateEnd + Sizes.ALIGNMENT;
    if (!addHeap(requestBytes + overheadBytes, topPadBytes)
        && !addHeap(overheadBytes, topPadBytes)) {
      return false;
    }
    long firstChunk = (stateEnd + Sizes.ALIGNMENT - 1) & -Sizes.ALIGNMENT;
    top.moveTo(newest().start + firstChunk, newest().bytes - firstChunk);
    return true;
  }

  @Override
  public boolean grow(long chunkBytes, long topPadBytes, IntConsumer freer) {
    Heap old = newest();
    long lackingBytes = Pages.roundUp(chunkBytes + Sizes.MIN_CHUNK - top.bytes());
    if (extend(old, lackingBytes)) {
      top.resize(lackingBytes);
      cost.note(Route.GREW);
      return true;
    }
    if (!addHeap(chunkBytes + Sizes.MIN_CHUNK + HEAP_HEADER_BYTES, topPadBytes)) {
      return false;
    }
    cost.note(Route.HEAP_ADDED);
    int oldTop = top.chunk();
    int left = top.moveTo(newest().start + HEAP_HEADER_BYTES, newest().bytes - HEAP_HEADER_BYTES);
    old.fence = left == Chunks.NONE ? oldTop : chunks.after(left);
    memory.touch(old.start + old.bytes - Sizes.HEADER, Sizes.HEADER);
    // Freeing a large old top can trim or delete the new heap at once; the request then fails.
    if (left != Chunks.NONE) {
      freer.accept(left);
    }
    return true;
  }

  private boolean addHeap(long neededBytes, long topPadBytes) {
    long bytes = neededBytes + topPadBytes;
    if (Sizes.isBelow(Sizes.HEAP_SPAN, bytes)) {
      if (Sizes.isBelow(Sizes.HEAP_SPAN, neededBytes)) {
        return false;
      }
      bytes = Sizes.HEAP_SPAN;
    }
    Heap heap = new Heap(spans.reserve());
    if (heap.start == 0) {
      return false;
    }
    if (!extend(heap, Pages.roundUp(Math.max(bytes, MIN_HEAP_BYTES)))) {
      system.munmap(heap.start, Sizes.HEAP_SPAN);
      return false;
    }
    heaps.add(heap);
    return true;
  }

  private boolean extend(Heap heap, long moreBytes) {
    long bytes = heap.bytes + moreBytes;
    if (bytes > Sizes.HEAP_SPAN) {
      return false;
    }
    if (bytes > heap.writableBytes) {
      Trap unlock =
          new Trap.Mprotect(
              heap.start + heap.writableBytes, bytes - heap.writableBytes, Mapping.READ_WRITE);
      if (Errno.isError(system.enter(unlock))) {
        return false;
      }
      heap.writableBytes = bytes;
    }
    heap.bytes = bytes;
    systemBytes += moreBytes;
    return true;
  }

  @Override
  public boolean fallsBackOnMapping() {
    return true;
  }

  @Override
  public void shrink(CachedParameters parameters) {
    long padBytes = parameters.topPadBytes();
    while (top.address() == newest().start + HEAP_HEADER_BYTES && previousHasRoom(padBytes)) {
      deleteNewest();
    }
    long areaBytes = top.bytes() - Sizes.MIN_CHUNK - 1;
    if (areaBytes < 0 || !Sizes.isBelow(padBytes, areaBytes)) {
      return;
    }
    long spareBytes = Pages.roundDown(areaBytes - padBytes);
    if (spareBytes > 0 && parameters.reachesTrimThreshold(top.bytes())) {
      Heap heap = newest();
      heap.bytes -= spareBytes;
      systemBytes -= spareBytes;
      top.resize(-spareBytes);
      memory.release(heap.start + heap.bytes, spareBytes);
      cost.note(Route.TRIMMED);
    }
  }

  /** An empty heap is kept while the one before it is so full that it would be needed again. */
  private boolean previousHasRoom(long padBytes) {
    Heap previous = heaps.get(heaps.size() - 2);
    int last = chunks.before(previous.fence);
    long freeFrom = chunks.address(chunks.isBinned(last) ? last : previous.fence);
    long roomBytes = previous.start + Sizes.HEAP_SPAN - freeFrom;
    return !Sizes.isBelow(roomBytes, padBytes + Sizes.MIN_CHUNK + Pages.BYTES);
  }

  private void deleteNewest() {
    Heap empty = heaps.remove(heaps.size() - 1);
    systemBytes -= empty.bytes;
    spans.release(empty.start);
    chunks.discard(top.chunk());
    int fence = newest().fence;
    int last = chunks.before(fence);
    if (chunks.isBinned(last)) {
      bins.remove(last);
      chunks.absorbNext(last);
      top.become(last);
    } else {
      top.become(fence);
    }
    cost.note(Route.HEAP_DELETED);
  }

  /** {@code malloc_trim} leaves the top of a secondary arena alone. */
  @Override
  public void trimTop(long padBytes) {}

  @Override
  public long systemBytes() {
    return systemBytes;
  }

  @Override
  public long foreignBytes() {
    return 0;
  }

  @Override
  public List<HeapLayout.Heap> list() {
    return heaps.stream()
        .map(heap -> new HeapLayout.Heap(heap.start, heap.bytes, heap.writableBytes))
        .toList();
  }

  @Override
  public IntList lastChunks() {
    IntArrayList lastChunks = new IntArrayList();
    heaps.forEach(heap -> lastChunks.add(heap == newest() ? top.chunk() : heap.fence));
    return lastChunks;
  }

  private Heap newest() {
    return heaps.get(heaps.size() - 1);
  }
}
