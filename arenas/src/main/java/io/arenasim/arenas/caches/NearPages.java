package io.arenasim.arenas.caches;

/**
 * The pages of a heap that a core reaches at once: their addresses and headers are in its first
 * caches. Calls that roam over a heap of more than half a MiB are slower, with or without rivals.
 */
public final class NearPages {
  /** Fitted to heaps of 0.1 to 20 MiB. A power of two. */
  private static final int PAGES = 128;

  private final int[] pages = new int[PAGES];

  /** Whether this address's page was near. It is now. */
  public boolean use(long address) {
    int page = (int) (address >>> PageLookups.PAGE_SHIFT);
    int slot = page & (PAGES - 1);
    boolean wasNear = pages[slot] == page;
    pages[slot] = page;
    return wasNear;
  }
}
