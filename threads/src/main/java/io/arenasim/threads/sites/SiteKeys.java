package io.arenasim.threads.sites;

import io.arenasim.arenas.layout.PinnedMemory;
import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;

/**
 * What figures are kept under. A key is a site's own number where the workload names sites, and
 * otherwise a negative one that stands for a thread and a class of sizes.
 */
public final class SiteKeys {
  /** Freed chunks in tcache and fastbins, which a heap cannot tell from live blocks. */
  public static final int CACHES = PinnedMemory.CACHES;

  /** Calls that concern no block, such as {@code malloc_trim}. */
  public static final int NO_BLOCK = Integer.MIN_VALUE;

  /** A class is the count of a size's binary digits. */
  public static final int SIZE_CLASSES = Long.SIZE + 1;

  private static final int CLASS_BITS = 7;

  private SiteKeys() {}

  public static int of(int site, int thread, long sizeBytes) {
    return site != Call.NO_SITE ? site : ~(thread << CLASS_BITS | sizeClass(sizeBytes));
  }

  public static int of(Block block) {
    return of(block.site, block.owner, block.requestedBytes);
  }

  public static int sizeClass(long sizeBytes) {
    return Long.SIZE - Long.numberOfLeadingZeros(sizeBytes);
  }

  /** For a key that stands for a thread and a class of sizes. */
  public static int threadOf(int key) {
    return ~key >> CLASS_BITS;
  }
}
