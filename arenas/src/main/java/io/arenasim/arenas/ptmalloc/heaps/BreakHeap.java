package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.settings.Glibc;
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

/** The main arena's memory: the program break, or mappings when the break will not move. */
public final class BreakHeap implements Heaps {
  private static final long FALLBACK_BYTES = 1 << 20;

  private final Top top;
  private final ArenaPages memory;
  private final SystemCalls system;
  private final RequestCost cost;
  private final boolean fallbackRoundsToPages;

  /** The regions left behind, with the fence that ends each. */
  private final List<HeapLayout.Heap> closed = new ArrayList<>();

  private final IntArrayList fences = new IntArrayList();
  private final Chunks chunks;
  private long regionStart;
  private boolean isContiguous = true;
  private long systemBytes;
  private long foreignBytes;

  public BreakHeap(ArenaContext context, Chunks chunks, Top top) {
    this.chunks = chunks;
    this.top = top;
    memory = context.memory();
    system = context.system();
    cost = context.cost();
    fallbackRoundsToPages = context.setup().glibc().has(Glibc.Trait.BREAK_FALLBACK_ROUNDS_TO_PAGES);
  }

  @Override
  public boolean open(long requestBytes, long topPadBytes) {
    return true;
  }

  @Override
  public boolean grow(long chunkBytes, long topPadBytes, IntConsumer freer) {
    long wantedBytes = chunkBytes + topPadBytes + Sizes.MIN_CHUNK;
    long bytes = Pages.roundUp(isContiguous ? wantedBytes - top.bytes() : wantedBytes);
    long start = bytes > 0 ? memory.sbrk(bytes) : Errno.ENOMEM.result();
    if (Errno.isError(start)) {
      return growByMapping(chunkBytes, bytes, freer);
    }
    if (isContiguous && start < top.end()) {
      system.enter(new Trap.Abort("break adjusted to free malloc space"));
      return false;
    }
    systemBytes += bytes;
    cost.note(Route.GREW);
    if (start == top.end()) {
      top.resize(bytes);
    } else if (isContiguous) {
      resumeAfterGap(start, bytes, freer);
    } else {
      startRegion(start, bytes, freer);
    }
    return true;
  }

  /** The first growth, or one after the program moved the break: the old top is no help. */
  private void resumeAfterGap(long start, long bytes, IntConsumer freer) {
    long gapBytes = top.bytes() > 0 ? start - top.end() : 0;
    long skippedBytes = -start & (Sizes.ALIGNMENT - 1);
    long end = start + bytes;
    long extraBytes = Pages.roundUp(end + skippedBytes + top.bytes()) - end;
    if (Errno.isError(memory.sbrk(extraBytes))) {
      extraBytes = 0;
    }
    foreignBytes += gapBytes;
    systemBytes += gapBytes + extraBytes;
    startRegion(start + skippedBytes, bytes + extraBytes - skippedBytes, freer);
  }

  private boolean growByMapping(long chunkBytes, long refusedBytes, IntConsumer freer) {
    long unit = fallbackRoundsToPages ? Pages.BYTES : FALLBACK_BYTES;
    long leastBytes = fallbackRoundsToPages ? FALLBACK_BYTES : Pages.BYTES;
    long bytes = isContiguous ? (refusedBytes + top.bytes() + unit - 1) & -unit : refusedBytes;
    bytes = Sizes.isBelow(bytes, leastBytes) ? leastBytes : bytes;
    if (!Sizes.isBelow(chunkBytes, bytes)) {
      return false;
    }
    long start = system.mmap(0, bytes, Mapping.READ_WRITE);
    if (Errno.isError(start)) {
      return false;
    }
    isContiguous = false;
    systemBytes += bytes;
    cost.note(Route.HEAP_ADDED);
    startRegion(start, bytes, freer);
    return true;
  }

  private void startRegion(long start, long bytes, IntConsumer freer) {
    int old = top.chunk();
    HeapLayout.Heap region = currentRegion();
    int left = top.moveTo(start, bytes);
    regionStart = start;
    if (old != Chunks.NONE) {
      closed.add(region);
      fences.add(left == Chunks.NONE ? old : chunks.after(left));
      memory.touch(region.start() + region.bytes() - Sizes.HEADER, Sizes.HEADER);
    }
    if (left != Chunks.NONE) {
      freer.accept(left);
    }
  }

  @Override
  public boolean fallsBackOnMapping() {
    return false;
  }

  @Override
  public void shrink(CachedParameters parameters) {
    if (spareBytes(parameters.topPadBytes()) != 0 && parameters.reachesTrimThreshold(top.bytes())) {
      trimTop(parameters.topPadBytes());
    }
  }

  @Override
  public void trimTop(long padBytes) {
    long spareBytes = spareBytes(padBytes);
    if (spareBytes == 0 || system.sbrk(0) != top.end()) {
      return;
    }
    memory.sbrk(-spareBytes);
    long releasedBytes = top.end() - system.sbrk(0);
    systemBytes -= releasedBytes;
    top.resize(-releasedBytes);
    if (releasedBytes != 0) {
      cost.note(Route.TRIMMED);
    }
  }

  /** Negative for a top of the least size: glibc's sum wraps there, and trimming grows the heap. */
  private long spareBytes(long padBytes) {
    long areaBytes = top.bytes() - Sizes.MIN_CHUNK - 1;
    return Sizes.isBelow(padBytes, areaBytes) ? Pages.roundDown(areaBytes - padBytes) : 0;
  }

  @Override
  public long systemBytes() {
    return systemBytes;
  }

  @Override
  public long foreignBytes() {
    return foreignBytes;
  }

  @Override
  public List<HeapLayout.Heap> list() {
    List<HeapLayout.Heap> regions = new ArrayList<>(closed);
    if (top.chunk() != Chunks.NONE) {
      regions.add(currentRegion());
    }
    return regions;
  }

  @Override
  public IntList lastChunks() {
    IntArrayList lastChunks = new IntArrayList(fences);
    lastChunks.add(top.chunk());
    return lastChunks;
  }

  private HeapLayout.Heap currentRegion() {
    return new HeapLayout.Heap(regionStart, top.end() - regionStart, top.end() - regionStart);
  }
}
