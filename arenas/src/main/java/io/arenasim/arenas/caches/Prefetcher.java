package io.arenasim.arenas.caches;

/**
 * A CPU fetches ahead in the few pages in which it has missed lately. So a small heap passes
 * between cores more cheaply than a large one, and its holds are shorter.
 */
public final class Prefetcher {
  private static final int PAGES = 32;

  /** The low bits of the numbers of the pages that it follows, each at its remainder. */
  private final int[] pages = new int[PAGES];

  /** Whether a miss at this address is in a page that it follows. It does so from now on. */
  public boolean foresees(long address) {
    int page = (int) (address >>> PageLookups.PAGE_SHIFT);
    boolean isFollowed = pages[page & (PAGES - 1)] == page;
    pages[page & (PAGES - 1)] = page;
    return isFollowed;
  }
}
