package io.arenasim.kernel;

import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Platform;

/**
 * Transparent huge pages: Linux's two ways of making an aligned range resident at once, at a fault
 * and through its background thread, khugepaged. Neither goes past the memory limit.
 */
final class HugePages {
  /** khugepaged's {@code scan_sleep_millisecs}, and its {@code pages_to_scan} in huge pages. */
  private static final long SCAN_EVERY_NS = 10_000_000_000L;

  private static final long RANGES_PER_SCAN = 8;

  private final Mappings mappings;
  private final Residency residency;
  private final Platform platform;
  private final long rangeBytes;
  private final long rangePages;
  private final long limitPages;

  private long scans;
  private long nextScanned;

  HugePages(AddressSpace space, Platform platform, long limitPages) {
    this.platform = platform;
    this.limitPages = limitPages;
    mappings = space.mappings();
    residency = space.residency();
    rangeBytes = platform.hugePageBytes();
    rangePages = rangeBytes / platform.pageBytes();
  }

  /**
   * A write takes a whole range if that lies in one eligible mapping and holds no page yet. Returns
   * how many ranges this one took.
   */
  long faultIn(long start, long end) {
    long taken = 0;
    for (long range = start & -rangeBytes; range < end; range += rangeBytes) {
      if (residency.pagesWithin(range, range + rangeBytes) == 0 && isEligible(range)) {
        taken += fill(range, 0) ? 1 : 0;
      }
    }
    return taken;
  }

  /** Makes the scans that are due. Each goes on where the last one stopped. */
  void scanUntil(long nowNs) {
    long due = nowNs / SCAN_EVERY_NS - scans;
    if (due > 0) {
      scans += due;
      long start = nextScanned;
      long left = scan(start, Long.MAX_VALUE, due * RANGES_PER_SCAN);
      scan(0, start, left);
    }
  }

  /** One resident page is reason enough to fill a range. Returns what is left of the budget. */
  private long scan(long start, long end, long budgetRanges) {
    long left = budgetRanges;
    for (Mapping part : mappings.within(start, end)) {
      long range = (part.start() + rangeBytes - 1) & -rangeBytes;
      for (; left > 0 && isEligible(part) && range + rangeBytes <= part.end(); left--) {
        long presentPages = residency.pagesWithin(range, range + rangeBytes);
        if (presentPages > 0) {
          fill(range, presentPages);
        }
        range += rangeBytes;
        nextScanned = range;
      }
    }
    return left;
  }

  private boolean fill(long range, long presentPages) {
    boolean hasRoom = residency.pages() + rangePages - presentPages <= limitPages;
    if (hasRoom) {
      residency.fill(range, range + rangeBytes);
    }
    return hasRoom;
  }

  private boolean isEligible(long range) {
    Mapping mapping = mappings.at(range);
    return mapping != null && range + rangeBytes <= mapping.end() && isEligible(mapping);
  }

  private boolean isEligible(Mapping mapping) {
    return mapping.kind().isPrivateAnonymous()
        && mapping.allows(true)
        && (mapping.wantsHugePages() || platform.hugePageMode() == HugePageMode.ALWAYS);
  }
}
