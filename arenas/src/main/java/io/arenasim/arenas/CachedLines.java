package io.arenasim.arenas;

/**
 * The lines of a large heap that some core still has in its cache. A page that has gone unused for
 * a while has lost them all, so blocks that wait in a long queue are slow to free and to reuse.
 */
final class CachedLines {
  /** Caches and prefetchers go by 4 KiB, whatever the size of the kernel's pages. */
  static final int PAGE_SHIFT = 12;

  private static final int LINE_SHIFT = 6;
  private static final int PAGES = 1024;
  private static final long KEPT_NS = 500_000;

  /** The numbers of the pages, each at its remainder. */
  private final long[] pages = new long[PAGES];

  private final long[] usedNs = new long[PAGES];

  /** A bit for each of a page's lines. */
  private final long[] lines = new long[PAGES];

  /** Whether the line at this address was cached. It is now. */
  boolean use(long address, long nowNs) {
    long page = address >>> PAGE_SHIFT;
    int slot = (int) page & (PAGES - 1);
    long cached = pages[slot] == page && nowNs - usedNs[slot] <= KEPT_NS ? lines[slot] : 0;
    long line = 1L << ((address >>> LINE_SHIFT) & (Long.SIZE - 1));
    pages[slot] = page;
    usedNs[slot] = nowNs;
    lines[slot] = cached | line;
    return (cached & line) != 0;
  }
}
