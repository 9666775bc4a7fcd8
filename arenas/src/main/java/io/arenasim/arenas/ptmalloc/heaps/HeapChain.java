package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.HugePageUse;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import io.arenasim.machine.Platform;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A secondary arena's memory: heaps, of which only the newest grows and shrinks. These are glibc's
 * {@code new_heap}, {@code grow_heap} and {@code heap_trim}.
 */
public final class HeapChain implements Heaps {

  private static final long MIN_HEAP_BYTES = 32 << 10;

  private static final class Heap {
    final long start;

    /** The unit in which it grows and shrinks. */
    final long stepBytes;

    long bytes;
    long writableBytes;

    /** The chunk that ends it, once there is a newer heap. */
    int fence = Chunks.NONE;

    Heap(long start, long stepBytes) {
      this.stepBytes = stepBytes;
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
  private final Sizes sizes;
  private final Platform platform;
  private final Glibc glibc;
  private final HugePageUse hugePages;
  private final HeapRecords records;
  private long systemBytes;

  public HeapChain(ArenaContext context, Chunks chunks, Bins bins, Top top) {
    this.chunks = chunks;
    this.bins = bins;
    this.top = top;
    spans = new HeapSpans(context);
    memory = context.memory();
    system = context.system();
    cost = context.cost();
    sizes = context.sizes();
    platform = context.platform();
    glibc = context.setup().glibc();
    hugePages = context.setup().hugePageUse();
    records = HeapRecords.of(glibc, sizes);
  }

  @Override
  public boolean open(long requestBytes, long topPadBytes) {
    long stateEnd = records.headerBytes() + records.arenaBytes();
    long overheadBytes = stateEnd + sizes.alignment();
    if (!addHeap(platform.toWord(requestBytes + overheadBytes), topPadBytes)
        && !addHeap(overheadBytes, topPadBytes)) {
      return false;
    }
    long firstChunk = stateEnd + sizes.paddingAt(stateEnd);
    top.moveTo(newest().start + firstChunk, newest().bytes - firstChunk);
    return true;
  }

  @Override
  public boolean grow(long chunkBytes, long topPadBytes, IntConsumer freer) {
    Heap old = newest();
    long lackingBytes =
        Sizes.roundUp(chunkBytes + sizes.minChunkBytes() - top.bytes(), old.stepBytes);
    if (extend(old, lackingBytes)) {
      if (glibc.has(Trait.ADVISES_GROWN_HEAPS)) {
        hugePages.advise(system, platform, old.start, old.bytes);
      }
      top.resize(lackingBytes);
      cost.note(Route.GREW);
      return true;
    }
    if (!addHeap(chunkBytes + sizes.minChunkBytes() + records.headerBytes(), topPadBytes)) {
      return false;
    }
    cost.note(Route.HEAP_ADDED);
    int oldTop = top.chunk();
    int left =
        top.moveTo(newest().start + records.headerBytes(), newest().bytes - records.headerBytes());
    old.fence = left == Chunks.NONE ? oldTop : chunks.after(left);
    memory.touch(old.start + old.bytes - sizes.headerBytes(), sizes.headerBytes());
    // Freeing a large old top can trim or delete the new heap at once; the request then fails.
    if (left != Chunks.NONE) {
      freer.accept(left);
    }
    return true;
  }

  private boolean addHeap(long neededBytes, long topPadBytes) {
    long bytes = platform.toWord(neededBytes + topPadBytes);
    if (Sizes.isBelow(sizes.heapSpanBytes(), bytes)) {
      if (Sizes.isBelow(sizes.heapSpanBytes(), neededBytes)) {
        return false;
      }
      bytes = sizes.heapSpanBytes();
    }
    bytes = Sizes.isBelow(bytes, MIN_HEAP_BYTES) ? MIN_HEAP_BYTES : bytes;
    long hugeBytes = glibc.has(Trait.HUGE_STEPS_EVERYWHERE) ? hugePages.stepBytes() : 0;
    boolean takesHugeSteps = hugeBytes != 0 && hugeBytes <= sizes.heapSpanBytes();
    return (takesHugeSteps && mapHeap(bytes, hugeBytes)) || mapHeap(bytes, platform.pageBytes());
  }

  private boolean mapHeap(long bytes, long stepBytes) {
    Heap heap = new Heap(spans.reserve(), stepBytes);
    if (heap.start == 0) {
      return false;
    }
    if (!extend(heap, Sizes.roundUp(bytes, stepBytes))) {
      system.munmap(heap.start, sizes.heapSpanBytes());
      return false;
    }
    hugePages.advise(system, platform, heap.start, heap.bytes);
    heaps.add(heap);
    return true;
  }

  private boolean extend(Heap heap, long moreBytes) {
    long bytes = heap.bytes + moreBytes;
    if (bytes > sizes.heapSpanBytes()) {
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
    while (top.address() == newest().start + records.headerBytes() && previousHasRoom(padBytes)) {
      deleteNewest();
    }
    long spareBytes = spareBytes(top.bytes(), padBytes);
    if (spareBytes > 0 && isWorthTrimming(spareBytes, parameters)) {
      Heap heap = newest();
      heap.bytes -= spareBytes;
      systemBytes -= spareBytes;
      top.resize(-spareBytes);
      memory.release(heap.start + heap.bytes, spareBytes);
      cost.note(Route.TRIMMED);
    }
  }

  @Override
  public boolean mayShrink(long topBytes, CachedParameters parameters) {
    if (heaps.size() > 1 && topBytes >= newest().bytes - records.headerBytes()) {
      return true;
    }
    boolean hasThreshold =
        glibc.has(Trait.HEAP_TRIM_TESTS_TOP) || glibc.has(Trait.HEAP_TRIM_TESTS_SPARE);
    return spareBytes(topBytes, parameters.topPadBytes()) > 0
        && (!hasThreshold || parameters.mayReachTrimThreshold(topBytes));
  }

  private long spareBytes(long topBytes, long padBytes) {
    long areaBytes = topBytes - sizes.minChunkBytes() - 1;
    return areaBytes < 0 || !Sizes.isBelow(padBytes, areaBytes)
        ? 0
        : (areaBytes - padBytes) & -newest().stepBytes;
  }

  private boolean isWorthTrimming(long spareBytes, CachedParameters parameters) {
    if (glibc.has(Trait.HEAP_TRIM_TESTS_TOP)) {
      return parameters.reachesTrimThreshold(top.bytes());
    }
    return !glibc.has(Trait.HEAP_TRIM_TESTS_SPARE) || parameters.reachesTrimThreshold(spareBytes);
  }

  /** An empty heap is kept while the one before it is so full that it would be needed again. */
  private boolean previousHasRoom(long padBytes) {
    Heap previous = heaps.get(heaps.size() - 2);
    int last = chunks.before(previous.fence);
    long freeFrom = chunks.address(chunks.isBinned(last) ? last : previous.fence);
    long roomBytes = previous.start + sizes.heapSpanBytes() - freeFrom;
    return !Sizes.isBelow(roomBytes, padBytes + sizes.minChunkBytes() + newest().stepBytes);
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

  /** How far the newest heap has ever reached. */
  public long writableEnd() {
    return newest().start + newest().writableBytes;
  }

  private Heap newest() {
    return heaps.get(heaps.size() - 1);
  }
}
