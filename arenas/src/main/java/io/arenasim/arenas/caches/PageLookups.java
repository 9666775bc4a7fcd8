package io.arenasim.arenas.caches;

import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import org.jspecify.annotations.Nullable;

/**
 * The waits for the address of a page that has not been used lately. They make the holds of a heap
 * of several MiB longer, however few chunks it has.
 */
public final class PageLookups {
  /** Translations go by 4 KiB, whatever the size of the kernel's pages. */
  static final int PAGE_SHIFT = 12;

  private static final int TRANSLATED_PAGES = 512;

  private final Jitter jitter;
  private final long meanNs;

  /** Made at the first use, which most arenas never come to. */
  private @Nullable CacheTags pages;

  public PageLookups(Machine machine, Jitter jitter) {
    this.jitter = jitter;
    meanNs = machine.ns(Cost.PAGE_LOOKUP);
  }

  /** Zero if this address's page is known. It is afterwards. */
  public long waitNs(long address) {
    if (pages == null) {
      pages = new CacheTags(TRANSLATED_PAGES);
    }
    return pages.use(address >>> PAGE_SHIFT) ? 0 : jitter.skewed(meanNs);
  }
}
