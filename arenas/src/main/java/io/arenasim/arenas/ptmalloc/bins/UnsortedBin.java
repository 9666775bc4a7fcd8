package io.arenasim.arenas.ptmalloc.bins;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;

/**
 * The unsorted loop of {@code _int_malloc}. Freed chunks and remainders wait here for one chance of
 * reuse before they are sorted. Each allocation that gets this far works through it, oldest first.
 */
public final class UnsortedBin {
  private static final int MAX_SORTED_PER_PASS = 10_000;

  private final Chunks chunks;
  private final Bins bins;
  private final Stash stash;
  private final RequestCost cost;
  private final Sizes sizes;
  private final Runnable ensureTcache;
  private final boolean fillsTcache;
  private final long sortLimitOnceStashed;

  /** An address, not a chunk: glibc never clears it, so a later chunk there inherits the role. */
  private long lastRemainder;

  private long sortedForRequest;

  public UnsortedBin(ArenaContext context, Chunks chunks, Bins bins, Runnable ensureTcache) {
    this.ensureTcache = ensureTcache;
    sizes = context.sizes();
    fillsTcache = context.setup().has(Trait.UNSORTED_FILLS_TCACHE);
    this.chunks = chunks;
    this.bins = bins;
    stash = context.stash();
    cost = context.cost();
    sortLimitOnceStashed = context.setup().tunables().get(Tunable.TCACHE_UNSORTED_LIMIT, 0);
  }

  public long lastRemainder() {
    return lastRemainder;
  }

  public void beginRequest() {
    sortedForRequest = 0;
  }

  /** Sorts chunks into their bins until one serves the request; else {@link Chunks#NONE}. */
  public int sortFor(long chunkBytes) {
    int stashed = 0;
    int sorted = 0;
    while (sorted < MAX_SORTED_PER_PASS) {
      int chunk = bins.lists.last(BinLists.UNSORTED);
      if (chunk == Chunks.NONE) {
        break;
      }
      chunks.check(Checkpoint.UNSORTED_TAKE, chunk);
      boolean splitsRemainder = isRemainderToSplit(chunk, chunkBytes);
      bins.lists.remove(chunk);
      chunks.readAlongside(chunks.after(chunk));
      if (splitsRemainder) {
        cost.note(Route.LAST_REMAINDER);
        return carve(chunk, chunkBytes);
      } else if (chunks.size(chunk) != chunkBytes) {
        bins.addSorted(chunk);
        cost.note(Route.SORTED);
        sorted++;
        if (hasSortedEnough(stashed)) {
          break;
        }
      } else if (fillsTcache && hasRoomInTcache(chunkBytes)) {
        stash.put(chunk, chunkBytes, chunks.blockAddress(chunk));
        stashed++;
      } else {
        return exactFit(chunk, stashed);
      }
    }
    return stashed > 0 ? exactFit(stash.takeLast(), stashed - 1) : Chunks.NONE;
  }

  /** Cuts an unlinked chunk down to size, and keeps the rest here if it makes a chunk. */
  public int carve(int chunk, long chunkBytes) {
    chunks.visitAlongside(chunks.after(chunk));
    if (chunks.size(chunk) - chunkBytes >= sizes.minChunkBytes()) {
      int rest = chunks.split(chunk, chunkBytes);
      bins.addUnsorted(rest);
      if (sizes.isSmall(chunkBytes)) {
        lastRemainder = chunks.address(rest);
      }
    }
    return chunk;
  }

  /** A run of small requests is cut from one chunk, which keeps the blocks side by side. */
  private boolean isRemainderToSplit(int chunk, long chunkBytes) {
    return sizes.isSmall(chunkBytes)
        && BinLists.isHead(chunks.backward(chunk))
        && chunks.address(chunk) == lastRemainder
        && chunks.size(chunk) > chunkBytes + sizes.minChunkBytes();
  }

  /** Making the tcache is a request within this one, which sorts on its own account. */
  private boolean hasRoomInTcache(long chunkBytes) {
    long sorted = sortedForRequest;
    ensureTcache.run();
    sortedForRequest = sorted;
    return stash.hasRoomFor(chunkBytes);
  }

  private boolean hasSortedEnough(int stashed) {
    sortedForRequest++;
    return stashed > 0
        && sortLimitOnceStashed != 0
        && Sizes.isBelow(sortLimitOnceStashed, sortedForRequest);
  }

  private int exactFit(int chunk, int othersStashed) {
    cost.note(Route.UNSORTED);
    if (othersStashed > 0) {
      cost.note(Route.STASHED);
    }
    return chunk;
  }
}
