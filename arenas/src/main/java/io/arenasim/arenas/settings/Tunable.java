package io.arenasim.arenas.settings;

import java.util.Locale;

/** The {@code glibc.malloc.*} tunables that decide where blocks go. */
public enum Tunable {
  ARENA_MAX("MALLOC_ARENA_MAX", 1, -1),
  ARENA_TEST("MALLOC_ARENA_TEST", 1, -1),
  MMAP_MAX("MALLOC_MMAP_MAX_", 0, Integer.MAX_VALUE),
  MMAP_THRESHOLD("MALLOC_MMAP_THRESHOLD_", 0, -1),
  TRIM_THRESHOLD("MALLOC_TRIM_THRESHOLD_", 0, -1),
  TOP_PAD("MALLOC_TOP_PAD_", 0, -1),
  MXFAST("", 0, 160),
  TCACHE_COUNT("", 0, 65535),
  TCACHE_MAX("", 0, 1032),
  TCACHE_UNSORTED_LIMIT("", 0, -1);

  final String variable;
  final long min;

  /** Unsigned. */
  final long max;

  Tunable(String variable, long min, long max) {
    this.variable = variable;
    this.min = min;
    this.max = max;
  }

  /** Whether glibc acts on this value; it silently ignores the others. */
  public boolean accepts(long value) {
    return Long.compareUnsigned(value, min) >= 0 && Long.compareUnsigned(value, max) <= 0;
  }

  /** The short name, such as {@code arena_max}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
