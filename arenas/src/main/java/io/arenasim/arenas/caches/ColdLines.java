package io.arenasim.arenas.caches;

import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import org.jspecify.annotations.Nullable;

/**
 * The waits for lines of a large heap that have left the caches. Memory that passes through a long
 * queue is thus slow to reuse.
 */
public final class ColdLines {
  /** A miss brings its neighbours along, so small blocks in a row share one. */
  private static final int SPAN_SHIFT = 8;

  /** About a core's own cache. In the shared one, other programs soon replace the lines. */
  private static final int SPANS_A_CORE = 4_700;

  private static final int LEAST_SPANS = SPANS_A_CORE / 8;
  private static final int MOST_SPANS = SPANS_A_CORE * 16;

  /** Timed on real headers: every other wait for memory is longer, now and then severalfold. */
  private static final int TAIL_PERCENT = 33;

  private final Jitter jitter;
  private final long meanNs;
  private final long allSpans;
  private int ownSpans;
  private @Nullable CacheTags cached;

  public ColdLines(Machine machine, int cores, Jitter jitter) {
    this.jitter = jitter;
    meanNs = machine.ns(Cost.COLD_LINE);
    allSpans = (long) cores * SPANS_A_CORE;
    share(0, 0);
  }

  /** From now on the arena has as much of the caches as it has of the process's memory. */
  public void share(long residentBytes, long rssBytes) {
    long ownPages = Math.max(1, residentBytes >>> PageLookups.PAGE_SHIFT);
    long spans = allSpans * ownPages / Math.max(ownPages, rssBytes >>> PageLookups.PAGE_SHIFT);
    ownSpans = (int) Math.max(LEAST_SPANS, Math.min(MOST_SPANS, spans));
    // Tags cannot move to a table of another size, so a small change is not worth their loss.
    if (cached != null && 4 * Math.abs(ownSpans - cached.capacity()) > ownSpans) {
      cached = null;
    }
  }

  /** Zero if the line at this address is cached. It is afterwards. */
  public long waitNs(long address) {
    if (cached == null) {
      cached = new CacheTags(ownSpans);
    }
    if (cached.use(address >>> SPAN_SHIFT)) {
      return 0;
    }
    long tailNs = meanNs * TAIL_PERCENT / 100;
    return meanNs - tailNs + (jitter.below(2) == 0 ? 0 : jitter.skewed(2 * tailNs));
  }
}
