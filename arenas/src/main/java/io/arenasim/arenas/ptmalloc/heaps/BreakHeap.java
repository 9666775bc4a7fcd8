package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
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
 * The main arena's half of {@code sysmalloc}, and {@code systrim}: the program break, or mappings
 * when the break will not move.
 */
public final class BreakHeap implements Heaps {
  private static final long FALLBACK_BYTES = 1 << 20;

  private final Top top;
  private final ArenaPages memory;
  private final SystemCalls system;
  private final RequestCost cost;
  private final Sizes sizes;
  private final Platform platform;
  private final Glibc glibc;
  private final HugePageUse hugePages;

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
    sizes = context.sizes();
    platform = context.platform();
    glibc = context.setup().glibc();
    hugePages = context.setup().hugePageUse();
  }

  @Override
  public boolean open(long requestBytes, long topPadBytes) {
    return true;
  }

  @Override
  public boolean grow(long chunkBytes, long topPadBytes, IntConsumer freer) {
    long wantedBytes = platform.toWord(chunkBytes + topPadBytes + sizes.minChunkBytes());
    long bytes = stepFor(isContiguous ? wantedBytes - top.bytes() : wantedBytes);
    // sbrk takes its argument as signed.
    boolean isPositive = bytes > 0 && bytes <= platform.toWord(-1) >>> 1;
    long start = isPositive ? memory.sbrk(bytes) : Errno.ENOMEM.result();
    if (Errno.isError(start)) {
      return growByMapping(chunkBytes, fallbackBytes(wantedBytes, bytes), freer);
    }
    hugePages.advise(system, platform, start, bytes);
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

  /** The break moves by whole pages, or to the edge of a huge one. */
  private long stepFor(long lackingBytes) {
    if (hugePages.stepBytes() == 0) {
      return platform.roundUpToPage(lackingBytes);
    }
    long current = system.sbrk(0);
    return Sizes.roundUp(current + lackingBytes, hugePages.stepBytes()) - current;
  }

  /** The first growth, or one after the program moved the break: the old top is no help. */
  private void resumeAfterGap(long start, long bytes, IntConsumer freer) {
    long gapBytes = top.bytes() > 0 ? start - top.end() : 0;
    long skippedBytes = sizes.paddingAt(start);
    long end = start + bytes;
    long extraBytes = platform.roundUpToPage(end + skippedBytes + top.bytes()) - end;
    if (Errno.isError(memory.sbrk(extraBytes))) {
      extraBytes = 0;
    }
    hugePages.advise(system, platform, end, extraBytes);
    foreignBytes += gapBytes;
    systemBytes += gapBytes + extraBytes;
    startRegion(start, bytes + extraBytes, freer);
  }

  private long fallbackBytes(long wantedBytes, long refusedBytes) {
    boolean roundsToMib = glibc.has(Trait.BREAK_FALLBACK_ROUNDS_TO_MIB);
    long bytes = refusedBytes;
    if (glibc.has(Trait.BREAK_FALLBACK_SIZED_AFRESH)) {
      bytes = platform.roundUpToPage(wantedBytes);
    } else if (isContiguous) {
      bytes =
          Sizes.roundUp(
              refusedBytes + top.bytes(), roundsToMib ? FALLBACK_BYTES : platform.pageBytes());
    }
    long leastBytes = roundsToMib ? platform.pageBytes() : FALLBACK_BYTES;
    return Sizes.isBelow(bytes, leastBytes) ? leastBytes : bytes;
  }

  /** glibc's {@code sysmalloc_mmap_fallback}. */
  private boolean growByMapping(long chunkBytes, long bytes, IntConsumer freer) {
    if (!Sizes.isBelow(chunkBytes, bytes)) {
      return false;
    }
    long start = system.mmap(0, bytes, Mapping.READ_WRITE);
    if (Errno.isError(start)) {
      return false;
    }
    hugePages.advise(system, platform, start, bytes);
    isContiguous = false;
    systemBytes += bytes;
    cost.note(Route.HEAP_ADDED);
    startRegion(start, bytes, freer);
    return true;
  }

  private void startRegion(long start, long bytes, IntConsumer freer) {
    int old = top.chunk();
    HeapLayout.Heap region = currentRegion();
    long skippedBytes = sizes.paddingAt(start);
    int left = top.moveTo(start + skippedBytes, bytes - skippedBytes);
    regionStart = start + skippedBytes;
    if (old != Chunks.NONE) {
      closed.add(region);
      fences.add(left == Chunks.NONE ? old : chunks.after(left));
      memory.touch(region.start() + region.bytes() - sizes.headerBytes(), sizes.headerBytes());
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
    if (spareBytes(top.bytes(), parameters.topPadBytes()) != 0
        && parameters.reachesTrimThreshold(top.bytes())) {
      trimTop(parameters.topPadBytes());
    }
  }

  @Override
  public boolean mayShrink(long topBytes, CachedParameters parameters) {
    return spareBytes(topBytes, parameters.topPadBytes()) != 0
        && parameters.mayReachTrimThreshold(topBytes);
  }

  @Override
  public void trimTop(long padBytes) {
    long spareBytes = spareBytes(top.bytes(), padBytes);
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
  private long spareBytes(long topBytes, long padBytes) {
    long areaBytes = topBytes - sizes.minChunkBytes() - 1;
    boolean hasSpare =
        glibc.has(Trait.TRIM_COMPARES_UNSIGNED)
            ? Sizes.isBelow(padBytes, areaBytes)
            : areaBytes - padBytes > 0;
    return hasSpare
        ? (areaBytes - padBytes) & -Math.max(platform.pageBytes(), hugePages.stepBytes())
        : 0;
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
