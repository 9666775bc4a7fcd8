package io.arenasim.arenas.caches;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * Which numbers a two-way cache holds. Like a real cache that others share, it begins to lose some
 * well before it is full.
 */
final class CacheTags {
  /** Each has two tags, the newer in its low half. */
  private final long[] sets;

  CacheTags(int capacity) {
    sets = new long[capacity / 2];
  }

  int capacity() {
    return 2 * sets.length;
  }

  /** Whether it held this number. It does now. */
  boolean use(long number) {
    long hash = HashCommon.murmurHash3(number);
    int set = (int) (((hash >>> Integer.SIZE) * sets.length) >>> Integer.SIZE);
    int tag = (int) hash;
    long both = sets[set];
    if ((int) both == tag) {
      return true;
    }
    sets[set] = both << Integer.SIZE | Integer.toUnsignedLong(tag);
    return (int) (both >>> Integer.SIZE) == tag;
  }
}
