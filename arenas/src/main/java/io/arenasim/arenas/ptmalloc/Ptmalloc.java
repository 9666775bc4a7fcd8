package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.arenas.ptmalloc.bins.BinLists;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.bins.FastBins;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.BreakHeap;
import io.arenasim.arenas.ptmalloc.heaps.CachedParameters;
import io.arenasim.arenas.ptmalloc.heaps.HeapChain;
import io.arenasim.arenas.ptmalloc.heaps.Heaps;
import io.arenasim.arenas.ptmalloc.heaps.Top;
import io.arenasim.kernel.Pages;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One arena of glibc's malloc. */
public sealed class Ptmalloc implements Allocator permits CheckedPtmalloc {
  /** Anything larger fails just as this does, and sums with this one cannot overflow. */
  private static final long HOPELESS_BYTES = 1L << 61;

  private final Chunks chunks;
  private final Bins bins;
  private final Top top;
  private final Heaps heaps;
  private final CachedParameters parameters;
  private final Freeing freeing;
  private final ChunkSearch search;
  private final Reshaping reshaping;
  private final MappedChunks mapped;
  private final ArenaPages memory;
  private final RequestCost cost;
  private long maxSystemBytes;

  public Ptmalloc(ArenaContext context, boolean isMain) {
    this(context, isMain, new Chunks(context.cost(), context.memory()));
  }

  Ptmalloc(ArenaContext context, boolean isMain, Chunks chunks) {
    mapped = context.mapped();
    memory = context.memory();
    cost = context.cost();
    this.chunks = chunks;
    bins = new Bins(chunks, memory);
    top = new Top(chunks);
    heaps =
        isMain ? new BreakHeap(context, chunks, top) : new HeapChain(context, chunks, bins, top);
    parameters = new CachedParameters(context.globals());
    freeing = new Freeing(context, chunks, bins, top, heaps, parameters);
    search = new ChunkSearch(context, chunks, bins, top, freeing, parameters);
    reshaping = new Reshaping(context.setup().glibc(), chunks, bins, top, freeing);
  }

  @Override
  public boolean open(long requestBytes) {
    boolean isOpen = heaps.open(requestBytes, parameters.fresh().topPadBytes());
    maxSystemBytes = heaps.systemBytes();
    return isOpen;
  }

  @Override
  public @Nullable Placed allocate(long requestBytes) {
    if (Sizes.isImpossible(requestBytes)) {
      return null;
    }
    long chunkBytes = chunkFor(requestBytes);
    int chunk = search.find(chunkBytes);
    return chunk == Chunks.NONE ? fromSystem(chunkBytes) : placed(chunk);
  }

  private @Nullable Placed fromSystem(long chunkBytes) {
    MallocParameters now = parameters.fresh();
    boolean mapsFirst = now.mayMap() && !Sizes.isBelow(chunkBytes, now.mmapThresholdBytes());
    Placed block = mapsFirst ? map(chunkBytes) : null;
    if (block != null) {
      return block;
    }
    if (!heaps.grow(chunkBytes, now.topPadBytes(), freeing::free)) {
      return !mapsFirst && heaps.fallsBackOnMapping() ? map(chunkBytes) : null;
    }
    maxSystemBytes = Math.max(maxSystemBytes, heaps.systemBytes());
    int chunk = search.fromTop(chunkBytes);
    return chunk == Chunks.NONE ? null : placed(chunk);
  }

  private @Nullable Placed map(long chunkBytes) {
    Placed block = mapped.map(chunkBytes);
    if (block != null) {
      cost.note(Route.MMAP);
    }
    return block;
  }

  @Override
  public @Nullable Placed allocateAligned(long alignment, long requestBytes) {
    if (Sizes.isImpossible(requestBytes) || Sizes.isImpossible(alignment)) {
      return null;
    }
    long chunkBytes = Sizes.chunkFor(requestBytes);
    Placed roomy = allocate(chunkBytes + alignment + Sizes.MIN_CHUNK);
    if (roomy == null) {
      return null;
    }
    cost.note(Route.ALIGNED);
    return roomy.isMapped()
        ? mapped.align(roomy, alignment)
        : placed(reshaping.align((int) roomy.chunk(), alignment, chunkBytes));
  }

  @Override
  public @Nullable Placed reallocate(long handle, long requestBytes) {
    int chunk = (int) handle;
    long chunkBytes = chunkFor(requestBytes);
    if (reshaping.resize(chunk, chunkBytes)) {
      cost.note(Route.IN_PLACE);
      return placed(chunk);
    }
    // The least request that needs the same chunk; near PTRDIFF_MAX it is refused outright.
    Placed moved = allocate(Sizes.chunkFor(requestBytes) - (Sizes.ALIGNMENT - 1));
    if (moved == null) {
      return null;
    }
    if (!moved.isMapped() && moved.chunk() == chunks.after(chunk)) {
      chunks.absorbNext(chunk);
      reshaping.freeExcess(chunk, chunkBytes);
      return placed(chunk);
    }
    long oldBytes = chunks.size(chunk) - Sizes.WORD;
    memory.write(moved, oldBytes);
    cost.copy(oldBytes);
    cost.note(Route.COPIED);
    freeing.free(chunk);
    return moved;
  }

  @Override
  public void free(long chunk) {
    freeing.free((int) chunk);
  }

  @Override
  public boolean freesWithoutLock(long chunk) {
    return parameters.isFast(chunks.size((int) chunk));
  }

  @Override
  public void trim(long padBytes) {
    freeing.consolidate();
    cost.step(bins.lists.count());
    bins.forEachBinned(this::releaseInterior);
    heaps.trimTop(padBytes);
  }

  /** The whole pages after a free chunk's links hold nothing that malloc needs. */
  private void releaseInterior(int chunk) {
    long start = Pages.roundUp(chunks.address(chunk) + BinLists.LARGE_LINKS_END);
    long bytes = Pages.roundDown(chunks.end(chunk) - start);
    if (bytes > 0 && chunks.size(chunk) >= Pages.BYTES + BinLists.LARGE_LINKS_END) {
      memory.release(start, bytes);
      cost.note(Route.PAGES_RELEASED);
    }
  }

  @Override
  public void consolidate() {
    freeing.consolidate();
  }

  @Override
  public void refreshParameters() {
    parameters.fresh();
  }

  @Override
  public HeapTotals totals() {
    return new HeapTotals(
        heaps.systemBytes(),
        maxSystemBytes,
        heaps.foreignBytes(),
        bins.lists.count() + 1,
        bins.lists.bytes(),
        bins.fast.count(),
        bins.fast.bytes(),
        top.address(),
        top.bytes());
  }

  @Override
  public List<HeapLayout.Heap> heaps() {
    return heaps.list();
  }

  @Override
  public void forEachFree(RangeVisitor visitor) {
    IntConsumer show = chunk -> visitor.visit(chunks.address(chunk), chunks.size(chunk));
    bins.forEachBinned(show);
    for (int bin = 0; bin < FastBins.COUNT; bin++) {
      bins.fast.forEachIn(bin, show);
    }
    if (top.chunk() != Chunks.NONE) {
      show.accept(top.chunk());
    }
  }

  @Override
  public HeapLayout layout() {
    return Layouts.of(chunks, bins, heaps, search.lastRemainder());
  }

  private static long chunkFor(long requestBytes) {
    return Sizes.chunkFor(Math.min(requestBytes, HOPELESS_BYTES));
  }

  private Placed placed(int chunk) {
    return new Placed(chunks.blockAddress(chunk), chunks.size(chunk) - Sizes.WORD, chunk, false);
  }
}
