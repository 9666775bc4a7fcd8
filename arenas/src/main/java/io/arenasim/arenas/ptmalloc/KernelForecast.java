package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.ptmalloc.bins.Bins;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.heaps.CachedParameters;
import io.arenasim.arenas.ptmalloc.heaps.Heaps;
import io.arenasim.arenas.ptmalloc.heaps.Top;

/**
 * Says beforehand whether a request may need the kernel or the globals: to grow or trim a heap, or
 * for the first write to a page. It changes nothing, and when in doubt says yes.
 */
final class KernelForecast {
  private final Chunks chunks;
  private final Bins bins;
  private final Top top;
  private final Heaps heaps;
  private final CachedParameters parameters;
  private final ArenaPages memory;
  private final Sizes sizes;

  private long pageChanges = -1;

  /** The heaps have been written from their start up to here, in the newest. */
  private long writtenEnd;

  KernelForecast(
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
    memory = context.memory();
    sizes = context.sizes();
  }

  boolean forAllocating(long chunkBytes) {
    return !topServes(chunkBytes) && !(isWrittenIntoTop(0) && bins.holdChunkFor(chunkBytes));
  }

  boolean forFreeing(int chunk) {
    if (parameters.isFast(chunks.size(chunk))) {
      return false;
    }
    long mostMergedBytes =
        chunks.size(chunks.before(chunk)) + chunks.size(chunk) + chunks.size(chunks.after(chunk));
    return !isWrittenIntoTop(0) || (mostMergedBytes >= Freeing.TIDYING_BYTES && mayTrim(chunk));
  }

  /**
   * For realloc and memalign, which allocate and then free what they have no use for.
   *
   * @param chunk the one that is resized, or {@link Chunks#NONE}
   */
  boolean forReshaping(int chunk, long chunkBytes) {
    boolean mayGrowIntoTop = chunks.after(chunk) == top.chunk();
    return (mayGrowIntoTop ? !topServes(chunkBytes) : forAllocating(chunkBytes)) || mayTrim(chunk);
  }

  private boolean topServes(long chunkBytes) {
    return top.canGive(chunkBytes) && isWrittenIntoTop(chunkBytes);
  }

  /** Whether the top may become large enough, if it takes in all that it can reach. */
  private boolean mayTrim(int freed) {
    long gainBytes = 0;
    if (bins.fast.count() > 0) {
      gainBytes = chunks.size(freed) + bins.fast.bytes() + bins.lists.bytes();
    } else if (chunks.after(freed) == top.chunk()) {
      int before = chunks.before(freed);
      gainBytes = chunks.size(freed) + (chunks.isBinned(before) ? chunks.size(before) : 0);
    }
    return heaps.mayShrink(top.bytes() + gainBytes, parameters);
  }

  /** Whether all is written up to the header that the top would have, were so much cut from it. */
  private boolean isWrittenIntoTop(long bytes) {
    if (pageChanges != memory.changes()) {
      findWrittenEnd();
    }
    return top.address() + bytes + sizes.headerBytes() <= writtenEnd;
  }

  private void findWrittenEnd() {
    pageChanges = memory.changes();
    writtenEnd = 0;
    long heapEnd = 0;
    for (HeapLayout.Heap heap : heaps.list()) {
      if (writtenEnd < heapEnd) {
        writtenEnd = 0;
        return;
      }
      heapEnd = heap.start() + heap.bytes();
      writtenEnd = memory.firstUnwritten(heap.start(), heapEnd);
    }
  }
}
