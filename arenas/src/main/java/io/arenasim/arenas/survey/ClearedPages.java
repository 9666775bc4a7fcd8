package io.arenasim.arenas.survey;

import io.arenasim.arenas.Placed;
import io.arenasim.kernel.PageSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/**
 * The pages of large blocks that calloc has cleared and the program has not used. They are resident
 * in a heap, and would not be in a mapping.
 */
public final class ClearedPages {
  private final PageSet resident;
  private final PageSet unused;
  private final Long2ObjectOpenHashMap<Placed> blockByChunk = new Long2ObjectOpenHashMap<>();

  public ClearedPages(PageSet resident) {
    this.resident = resident;
    this.unused = new PageSet(resident.platform());
  }

  /** calloc has just cleared this block, as far as it had to. */
  public void onCleared(Placed block) {
    if (!block.isMapped() && block.usableBytes() >= HeapGrowth.LARGE_BYTES) {
      blockByChunk.put(block.chunk(), block);
      resident.forEachRun(firstPageOf(block), endPageOf(block), unused::add);
    }
  }

  public void onTouched(long address, long bytes) {
    if (unused.size() > 0) {
      unused.remove(address, address + bytes);
    }
  }

  /** The chunk is about to be freed or resized. */
  public void forget(long chunk) {
    Placed block = blockByChunk.isEmpty() ? null : blockByChunk.remove(chunk);
    if (block != null) {
      unused.remove(firstPageOf(block), endPageOf(block));
    }
  }

  public long bytes() {
    return unused.bytes();
  }

  private long firstPageOf(Placed block) {
    return resident.platform().roundUpToPage(block.address());
  }

  private long endPageOf(Placed block) {
    return resident.platform().roundDownToPage(block.address() + block.usableBytes());
  }
}
