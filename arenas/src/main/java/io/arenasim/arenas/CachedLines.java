package io.arenasim.arenas;

/**
 * The lines of a large heap that some core still has in its cache. A page that has gone unused
 * while many others were used has lost them all, so blocks that wait in a long queue are slow to
 * free and to reuse.
 */
final class CachedLines {
  /** Caches and prefetchers go by 4 KiB, whatever the size of the kernel's pages. */
  static final int PAGE_SHIFT = 12;

  private static final int LINE_SHIFT = 6;
  private static final int LAST_LINE = Long.SIZE - 1;

  /** The CPU fetches ahead this far within a page, so small blocks in a row are seldom cold. */
  private static final int NEAR_LINES = 8;

  private static final int PAGES = 1024;

  /** Other lines push a page out, and time alone does not. */
  private static final long KEPT_USES = 20_000;

  /** The numbers of the pages, each at its remainder. */
  private final long[] pages = new long[PAGES];

  /** For each, the count of {@link #uses} at its own last one. */
  private final long[] lastUses = new long[PAGES];

  /** A bit for each of a page's lines. */
  private final long[] lines = new long[PAGES];

  private long uses;

  /** Whether the line at this address was cached. It is now. */
  boolean use(long address) {
    long page = address >>> PAGE_SHIFT;
    int slot = (int) page & (PAGES - 1);
    long cached = pages[slot] == page && uses - lastUses[slot] <= KEPT_USES ? lines[slot] : 0;
    int line = (int) (address >>> LINE_SHIFT) & LAST_LINE;
    pages[slot] = page;
    lastUses[slot] = ++uses;
    lines[slot] = cached | (1L << line);
    return (cached & around(line)) != 0;
  }

  private static long around(int line) {
    return (-1L << Math.max(0, line - NEAR_LINES))
        & (-1L >>> Math.max(0, LAST_LINE - line - NEAR_LINES));
  }
}
