package io.arenasim.kernel;

import io.arenasim.machine.Platform;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/** A sparse set of pages. A range {@code start..end} means every page that it overlaps. */
public final class PageSet {
  /** Sees a run of pages by their addresses. */
  public interface RunVisitor {
    void visit(long start, long end);
  }

  /** The pages are kept in regions of this many words, a bit a page. */
  private static final int REGION_WORDS = 256;

  private static final int REGION_PAGES_SHIFT =
      Integer.numberOfTrailingZeros(REGION_WORDS * Long.SIZE);
  private static final long[] ABSENT = new long[REGION_WORDS];

  private enum Change {
    NONE,
    ADD,
    REMOVE
  }

  private final Long2ObjectOpenHashMap<long[]> regions = new Long2ObjectOpenHashMap<>(2);
  private final Platform platform;
  private final int pageShift;
  private final long wordSpanBytes;
  private long cachedRegion = -1;
  private long[] cachedWords = ABSENT;
  private long size;

  public PageSet(Platform platform) {
    this.platform = platform;
    pageShift = Long.numberOfTrailingZeros(platform.pageBytes());
    wordSpanBytes = platform.pageBytes() * Long.SIZE;
  }

  public Platform platform() {
    return platform;
  }

  public long size() {
    return size;
  }

  public long bytes() {
    return size << pageShift;
  }

  PageSet copy() {
    PageSet copy = new PageSet(platform);
    regions.forEach((region, words) -> copy.regions.put(region, words.clone()));
    copy.size = size;
    return copy;
  }

  public boolean contains(long address) {
    return (wordsAt(address)[wordIndex(address)] >>> (address >>> pageShift) & 1) != 0;
  }

  /** Adds the range, and returns how many of its pages are new. */
  public long add(long start, long end) {
    long added = spanned(start, end) - scan(start, end, Change.ADD);
    size += added;
    return added;
  }

  /** Adds the range's missing pages from its start, but no more than {@code limit} of them. */
  public long addAtMost(long start, long end, long limit) {
    if (spanned(start, end) <= limit || missing(start, end) <= limit) {
      return add(start, end);
    }
    long added = 0;
    for (long at = platform.roundDownToPage(start); added < limit; ) {
      long stop = at + (limit - added) * platform.pageBytes();
      added += add(at, stop);
      at = stop;
    }
    return added;
  }

  /** How many of the range's pages are not in the set. */
  public long missing(long start, long end) {
    return spanned(start, end) - count(start, end);
  }

  /** Removes the range, and returns how many of its pages were there. */
  public long remove(long start, long end) {
    long removed = scan(start, end, Change.REMOVE);
    size -= removed;
    return removed;
  }

  public long count(long start, long end) {
    return scan(start, end, Change.NONE);
  }

  /** How many of the bytes from {@code start} to {@code end} lie on pages of the set. */
  public long bytesWithin(long start, long end) {
    if (start >= end) {
      return 0;
    }
    long before = contains(start) ? start - platform.roundDownToPage(start) : 0;
    long after = contains(end - 1) ? platform.roundUpToPage(end) - end : 0;
    return count(start, end) * platform.pageBytes() - before - after;
  }

  /** Shows each run of pages within a page-aligned range. */
  public void forEachRun(long start, long end, RunVisitor visitor) {
    for (long at = skip(start, end, 0); at < end; at = skip(at, end, 0)) {
      long runStart = at;
      at = skip(at, end, -1);
      visitor.visit(runStart, at);
    }
  }

  /** The first page from {@code at} whose bit differs from those of {@code pattern}. */
  private long skip(long from, long end, long pattern) {
    long at = from;
    while (at < end) {
      long differing = (wordsAt(at)[wordIndex(at)] ^ pattern) >>> (at >>> pageShift);
      if (differing != 0) {
        return Math.min(end, at + Long.numberOfTrailingZeros(differing) * platform.pageBytes());
      }
      at = (at | (wordSpanBytes - 1)) + 1;
    }
    return end;
  }

  private long spanned(long start, long end) {
    return start >= end
        ? 0
        : (platform.roundUpToPage(end) - platform.roundDownToPage(start)) >>> pageShift;
  }

  /** Counts the range's pages that are in the set, and then changes them. */
  private long scan(long start, long end, Change change) {
    long present = 0;
    long at = start;
    while (at < end) {
      long[] words = wordsAt(at);
      if (words == ABSENT && change != Change.ADD) {
        at = (at | (wordSpanBytes * REGION_WORDS - 1)) + 1;
        continue;
      }
      if (words == ABSENT) {
        words = new long[REGION_WORDS];
        regions.put(cachedRegion, words);
        cachedWords = words;
      }
      long stop = Math.min(end, (at | (wordSpanBytes - 1)) + 1);
      long mask = (-1L << (at >>> pageShift)) & (-1L >>> ~((stop - 1) >>> pageShift));
      int word = wordIndex(at);
      present += Long.bitCount(words[word] & mask);
      if (change != Change.NONE) {
        words[word] = change == Change.ADD ? words[word] | mask : words[word] & ~mask;
      }
      at = stop;
    }
    return present;
  }

  private long[] wordsAt(long address) {
    long region = address >>> (pageShift + REGION_PAGES_SHIFT);
    if (region != cachedRegion) {
      cachedRegion = region;
      cachedWords = regions.getOrDefault(region, ABSENT);
    }
    return cachedWords;
  }

  private int wordIndex(long address) {
    return (int) (address >>> (pageShift + 6)) & (REGION_WORDS - 1);
  }
}
