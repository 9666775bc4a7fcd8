package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.BreakHeap;
import io.arenasim.arenas.ptmalloc.heaps.CachedParameters;
import io.arenasim.arenas.ptmalloc.heaps.HeapChain;
import io.arenasim.arenas.ptmalloc.heaps.Heaps;
import io.arenasim.arenas.ptmalloc.heaps.Top;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.machine.Platform;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One arena of glibc's malloc: a {@code malloc_state}, and the {@code _int_} functions on it. */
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
  private final KernelForecast forecast;
  private final MappedChunks mapped;
  private final ArenaPages memory;
  private final RequestCost cost;
  private final Sizes sizes;
  private final Platform platform;
  private final boolean perturbs;
  private final boolean locksEveryFree;
  private long maxSystemBytes;

  public Ptmalloc(ArenaContext context, boolean isMain) {
    this(context, isMain, new Chunks(context));
  }

  Ptmalloc(ArenaContext context, boolean isMain, Chunks chunks) {
    Setup setup = context.setup();
    sizes = context.sizes();
    platform = setup.platform();

    perturbs = setup.tunables().get(Tunable.PERTURB, 0) != 0;
    locksEveryFree = setup.guardsBlocks();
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
    TcacheMaker tcaches = new TcacheMaker(context, this);
    search =
        new ChunkSearch(context, chunks, bins, top, freeing, parameters, tcaches::ensureTcache);
    reshaping = new Reshaping(context.setup().glibc(), chunks, bins, top, freeing);
    forecast = new KernelForecast(context, chunks, bins, top, heaps, parameters);
  }

  @Override
  public boolean open(long requestBytes) {
    boolean isOpen = heaps.open(requestBytes, parameters.fresh().topPadBytes());
    maxSystemBytes = heaps.systemBytes();
    return isOpen;
  }

  @Override
  public @Nullable Placed allocate(long requestBytes) {
    if (sizes.isImpossible(requestBytes)) {
      return null;
    }
    long chunkBytes = chunkFor(requestBytes);
    cost.noteSize(chunkBytes);
    int chunk = search.find(chunkBytes);
    Placed block = chunk == Chunks.NONE ? fromSystem(chunkBytes) : placed(chunk);
    if (block == null) {
      return null;
    }
    cost.noteChunk(block.address() - sizes.headerBytes());
    if (perturbs) {
      memory.write(block, requestBytes);
    }
    return block;
  }

  /** glibc's {@code sysmalloc}. */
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

    long chunkBytes = sizes.chunkFor(requestBytes);
    Placed roomy = allocate(sizes.roomForAligned(alignment, requestBytes));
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
    Placed moved = allocate(sizes.chunkFor(requestBytes) - (sizes.alignment() - 1));
    if (moved == null) {
      return null;
    }
    if (!moved.isMapped() && moved.chunk() == chunks.after(chunk)) {
      chunks.absorbNext(chunk);
      reshaping.freeExcess(chunk, chunkBytes);
      return placed(chunk);
    }
    long oldBytes = chunks.size(chunk) - sizes.wordBytes();
    memory.write(moved, oldBytes);
    cost.copy(oldBytes);
    cost.note(Route.COPIED);
    freeing.free(chunk);
    return moved;
  }

  @Override
  public void free(long chunk) {
    long address = chunks.address((int) chunk);
    freeing.free((int) chunk);
    cost.noteChunk(address);
  }

  @Override
  public boolean freesWithoutLock(long chunk) {
    return !locksEveryFree && parameters.isFast(chunks.size((int) chunk));
  }

  @Override
  public void fetchHeader(long chunk) {
    chunks.fetch((int) chunk);
  }

  @Override
  public boolean mayNeedKernel(Operation operation) {
    if (operation instanceof Operation.Free free) {
      return forecast.forFreeing((int) free.chunk());
    } else if (operation instanceof Operation.Allocate allocate) {
      return forecast.forAllocating(chunkFor(allocate.requestBytes()));
    } else if (operation instanceof Operation.Reallocate resize) {
      return forecast.forReshaping((int) resize.chunk(), chunkFor(resize.requestBytes()));
    } else if (operation instanceof Operation.AllocateAligned aligned) {
      long roomBytes = sizes.roomForAligned(aligned.alignment(), aligned.requestBytes());
      return forecast.forReshaping(Chunks.NONE, chunkFor(roomBytes));
    }
    return true;
  }

  /** glibc's {@code mtrim}. */
  @Override
  public void trim(long padBytes) {
    freeing.consolidate();
    cost.step(bins.lists.count());
    bins.forEachBinned(this::releaseInterior);
    heaps.trimTop(padBytes);
  }

  /** The whole pages after a free chunk's links hold nothing that malloc needs. */
  private void releaseInterior(int chunk) {
    long start = platform.roundUpToPage(chunks.address(chunk) + sizes.largeLinksEnd());
    long bytes = platform.roundDownToPage(chunks.end(chunk) - start);
    if (bytes > 0 && chunks.size(chunk) >= platform.pageBytes() + sizes.largeLinksEnd()) {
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

  /**
   * A secondary arena's heap keeps its pages writable when it shrinks, so calloc distrusts them.
   */
  @Override
  public long dirtyTopEnd() {
    return heaps instanceof HeapChain chain ? chain.writableEnd() : top.address() + top.bytes();
  }

  @Override
  public List<HeapLayout.Heap> heaps() {
    return heaps.list();
  }

  @Override
  public void forEachFree(RangeVisitor visitor) {
    IntConsumer show = chunk -> visitor.visit(chunks.address(chunk), chunks.size(chunk));
    bins.forEachBinned(show);
    forEachUnmerged(visitor);
    if (top.chunk() != Chunks.NONE) {
      show.accept(top.chunk());
    }
  }

  @Override
  public void forEachUnmerged(RangeVisitor visitor) {
    for (int bin = 0; bin < bins.fast.bins(); bin++) {
      bins.fast.forEachIn(bin, chunk -> visitor.visit(chunks.address(chunk), chunks.size(chunk)));
    }
  }

  @Override
  public boolean shrinksOnFree() {
    return true;
  }

  @Override
  public HeapLayout layout() {
    return Layouts.of(chunks, bins, heaps, search.lastRemainder());
  }

  private long chunkFor(long requestBytes) {
    return sizes.chunkFor(
        Sizes.isBelow(requestBytes, HOPELESS_BYTES) ? requestBytes : HOPELESS_BYTES);
  }

  private Placed placed(int chunk) {
    return new Placed(
        chunks.blockAddress(chunk), chunks.size(chunk) - sizes.wordBytes(), chunk, false);
  }
}
