package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.bins.UnsortedBin;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.CachedParameters;
import io.arenasim.arenas.ptmalloc.heaps.Top;
import io.arenasim.arenas.settings.TcacheSettings;

/**
 * glibc's {@code _int_malloc}: finds a chunk in the memory that an arena already has, trying the
 * cheapest places first.
 */
final class ChunkSearch {
  private final Chunks chunks;
  private final Bins bins;
  private final UnsortedBin unsorted;
  private final Top top;
  private final Freeing freeing;
  private final CachedParameters parameters;
  private final Sizes sizes;
  private final Runnable ensureTcache;
  private final int tcacheBins;
  private final Stash stash;
  private final RequestCost cost;

  ChunkSearch(
      ArenaContext context,
      Chunks chunks,
      Bins bins,
      Top top,
      Freeing freeing,
      CachedParameters parameters,
      Runnable ensureTcache) {
    this.ensureTcache = ensureTcache;
    sizes = context.sizes();
    tcacheBins = TcacheSettings.of(context.setup()).smallBins();
    this.chunks = chunks;
    this.bins = bins;
    this.top = top;
    this.freeing = freeing;
    this.parameters = parameters;
    unsorted = new UnsortedBin(context, chunks, bins, ensureTcache);
    stash = context.stash();
    cost = context.cost();
  }

  long lastRemainder() {
    return unsorted.lastRemainder();
  }

  /** A chunk of at least this size, now in use, or {@link Chunks#NONE}. */
  int find(long chunkBytes) {
    int chunk = Chunks.NONE;
    if (parameters.isFast(chunkBytes)) {
      chunk = fromExactBin(Route.FASTBIN, chunkBytes);
    }
    if (!sizes.isSmall(chunkBytes)) {
      freeing.consolidate();
    } else if (chunk == Chunks.NONE) {
      chunk = fromExactBin(Route.SMALL_BIN, chunkBytes);
    }
    if (chunk != Chunks.NONE) {
      return chunk;
    }
    unsorted.beginRequest();
    do {
      chunk = fromAnyFit(chunkBytes);
    } while (chunk == Chunks.NONE && freeing.consolidate());
    return chunk;
  }

  /** While the lock is held anyway, the bin's other chunks refill the caller's tcache. */
  private int fromExactBin(Route bin, long chunkBytes) {
    int chunk = takeExact(bin, chunkBytes);
    if (chunk == Chunks.NONE) {
      return chunk;
    }
    cost.note(bin);
    if (bin == Route.FASTBIN) {
      chunks.check(Checkpoint.FAST_TAKEN, chunk);
    }
    if (sizes.tcacheBin(chunkBytes) < tcacheBins) {
      ensureTcache.run();
    }
    while (stash.hasRoomFor(chunkBytes)) {
      int spare = takeExact(bin, chunkBytes);
      if (spare == Chunks.NONE) {
        break;
      }
      stash.put(spare, chunkBytes, chunks.blockAddress(spare));
      cost.note(Route.STASHED);
    }
    return chunk;
  }

  private int takeExact(Route bin, long chunkBytes) {
    return bin == Route.FASTBIN
        ? bins.fast.pop(bins.fast.binFor(chunkBytes))
        : bins.small.take(chunkBytes);
  }

  private int fromAnyFit(long chunkBytes) {
    int chunk = unsorted.sortFor(chunkBytes);
    if (chunk != Chunks.NONE) {
      return chunk;
    }
    chunk = sizes.isSmall(chunkBytes) ? Chunks.NONE : bins.large.bestFit(chunkBytes);
    Route source = Route.LARGE_BIN;
    if (chunk == Chunks.NONE) {
      chunk = bins.lists.lastAbove(bins.binFor(chunkBytes));
      source = Route.LARGER_BIN;
    }
    if (chunk == Chunks.NONE) {
      chunks.check(Checkpoint.TOP_CUT, top.chunk());
      return fromTop(chunkBytes);
    }
    cost.note(source);
    chunks.check(Checkpoint.UNLINK, chunk);
    bins.remove(chunk);
    return unsorted.carve(chunk, chunkBytes);
  }

  int fromTop(long chunkBytes) {
    int chunk = top.cut(chunkBytes);
    if (chunk != Chunks.NONE) {
      cost.note(Route.TOP);
    }
    return chunk;
  }
}
