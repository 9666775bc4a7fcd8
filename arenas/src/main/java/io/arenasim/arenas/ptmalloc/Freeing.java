package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.CachedParameters;
import io.arenasim.arenas.ptmalloc.heaps.Heaps;
import io.arenasim.arenas.ptmalloc.heaps.Top;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;

/**
 * glibc's {@code _int_free} and {@code malloc_consolidate}: a chunk goes back to tcache, to a
 * fastbin, or into its free neighbours.
 */
final class Freeing {
  /** A free that leaves a chunk this large is taken as the moment to tidy up. */
  static final long TIDYING_BYTES = 64 << 10;

  private final Chunks chunks;
  private final Bins bins;
  private final Top top;
  private final Heaps heaps;
  private final CachedParameters parameters;
  private final RequestCost cost;
  private final Stash stash;
  private final boolean smallFreesSkipUnsorted;
  private final boolean offcutsEnterTcache;
  private final int perturbByte;

  Freeing(
      ArenaContext context,
      Chunks chunks,
      Bins bins,
      Top top,
      Heaps heaps,
      CachedParameters parameters) {
    this.chunks = chunks;
    this.bins = bins;
    this.top = top;
    this.heaps = heaps;
    this.parameters = parameters;
    cost = context.cost();
    stash = context.stash();
    smallFreesSkipUnsorted = context.setup().has(Trait.SMALL_FREES_SKIP_UNSORTED);
    offcutsEnterTcache = context.setup().has(Trait.OFFCUTS_ENTER_TCACHE);
    perturbByte = (int) context.setup().tunables().get(Tunable.PERTURB, 0);
  }

  void free(int chunk) {
    long size = chunks.size(chunk);
    if (offcutsEnterTcache && stash.hasRoomFor(size)) {
      stash.put(chunk, size, chunks.blockAddress(chunk));
      cost.note(Route.INTO_TCACHE);
    } else if (parameters.isFast(size)) {
      chunks.check(Checkpoint.FAST_FREE, chunk);
      perturb(chunk);
      bins.fast.push(chunk);
      cost.note(Route.INTO_FASTBIN);
    } else {
      mergeAndTidy(chunk);
    }
  }

  void mergeAndTidy(int chunk) {
    chunks.check(Checkpoint.MERGE, chunk);
    perturb(chunk);
    mergeChecked(chunk);
  }

  /** glibc's {@code _int_free_create_chunk}, which memalign calls without the steps before it. */
  void mergeTail(int chunk) {
    chunks.check(Checkpoint.MERGE, chunk);
    mergeChecked(chunk);
  }

  private void perturb(int chunk) {
    if (perturbByte != 0) {
      chunks.perturb(chunk, perturbByte);
    }
  }

  private void mergeChecked(int chunk) {
    if (merge(chunk, smallFreesSkipUnsorted) >= TIDYING_BYTES) {
      consolidate();
      heaps.shrink(parameters);
    }
  }

  /** Merges every chunk of the fastbins; false if they were known to be empty. */
  boolean consolidate() {
    if (!bins.fast.mayHoldChunks()) {
      return false;
    }
    if (bins.fast.count() > 0) {
      cost.note(Route.CONSOLIDATED);
    }
    bins.fast.drain(this::mergeFast);
    return true;
  }

  private void mergeFast(int chunk) {
    chunks.check(Checkpoint.CONSOLIDATE, chunk);
    merge(chunk, false);
  }

  /** Returns the size of the free chunk that results. */
  private long merge(int freed, boolean sortsSmall) {
    int chunk = freed;
    int before = chunks.before(freed);
    int after = chunks.after(freed);
    chunks.visit(freed);
    chunks.visit(after);
    if (chunks.isBinned(before)) {
      bins.remove(before);
      chunks.absorbNext(before);
      chunk = before;
      cost.note(Route.MERGED_BEFORE);
    }
    if (after == top.chunk()) {
      chunks.absorbNext(chunk);
      top.become(chunk);
      cost.note(Route.INTO_TOP);
      return top.bytes();
    }
    // Whether a chunk is free is written in the header after it.
    chunks.visitAlongside(chunks.after(after));
    if (chunks.isBinned(after)) {
      bins.remove(after);
      chunks.absorbNext(chunk);
      cost.note(Route.MERGED_AFTER);
    }
    if (sortsSmall && chunks.sizes().isSmall(chunks.size(chunk))) {
      bins.small.add(chunk);
      cost.note(Route.INTO_SMALL_BIN);
    } else {
      bins.addUnsorted(chunk);
      cost.note(Route.INTO_UNSORTED);
    }
    return chunks.size(chunk);
  }
}
