package io.arenasim.host.diagnose;

import io.arenasim.io.BadInputException;
import java.util.List;
import java.util.TreeMap;

/** Puts mappings in address order, since people often sort pmap's rows by size. */
final class RegionTable {
  static final int MAX_REGIONS = 1 << 19;

  /** More than a process can map, and little enough that sums cannot overflow. */
  private static final long MAX_BYTES = 1L << 56;

  private final TreeMap<Long, MemoryRegion> byStart = new TreeMap<>(Long::compareUnsigned);
  private long firstStart;
  private long rssBytes;
  private int listings;

  /** A file may hold several listings, one after the other. The last one is kept. */
  void add(MemoryRegion region) {
    if (region.bytes() <= 0 || region.bytes() > MAX_BYTES || region.rssBytes() > region.bytes()) {
      throw new BadInputException("damaged: no mapping can have this size and RSS");
    }
    if (byStart.isEmpty() || region.start() == firstStart) {
      byStart.clear();
      firstStart = region.start();
      rssBytes = 0;
      listings++;
    }
    MemoryRegion replaced = byStart.put(region.start(), region);
    rssBytes += region.rssBytes() - (replaced == null ? 0 : replaced.rssBytes());
    if (byStart.size() > MAX_REGIONS) {
      throw new BadInputException("more than the limit of " + MAX_REGIONS + " mappings");
    }
    if (rssBytes > MAX_BYTES) {
      throw new BadInputException("damaged: no process can have this much RSS");
    }
  }

  long rssBytes() {
    return rssBytes;
  }

  /** Gives the mappings to {@code evidence}, if there are any. */
  void finish(DumpFormat format, boolean isPartial, Evidence.Builder evidence) {
    if (byStart.isEmpty()) {
      return;
    }
    evidence.addRegions(format, List.copyOf(byStart.values()), listings);
    if (isPartial) {
      evidence.warn(
          "only a part of the " + format + " listing is there, so figures may be too low");
    }
  }
}
