package io.arenasim.arenas.settings;

import io.arenasim.arenas.Sizes;
import io.arenasim.machine.Platform;
import java.util.Locale;

/** The {@code glibc.malloc.*} tunables that decide where blocks go, or which pages are resident. */
public enum Tunable {
  ARENA_MAX("MALLOC_ARENA_MAX", 1, -1),
  ARENA_TEST("MALLOC_ARENA_TEST", 1, -1),
  MMAP_MAX("MALLOC_MMAP_MAX_", 0, Integer.MAX_VALUE),
  MMAP_THRESHOLD("MALLOC_MMAP_THRESHOLD_", 0, -1),
  TRIM_THRESHOLD("MALLOC_TRIM_THRESHOLD_", 0, -1),
  TOP_PAD("MALLOC_TOP_PAD_", 0, -1),
  MXFAST("", 0, -1),
  TCACHE_COUNT("", 0, -1),
  TCACHE_MAX("", 0, -1),
  TCACHE_UNSORTED_LIMIT("", 0, -1),
  HUGETLB("", 0, -1),
  CHECK("MALLOC_CHECK_", 0, 3),
  PERTURB("MALLOC_PERTURB_", 0, 255);

  final String variable;
  final long min;

  /** Unsigned. */
  private final long max;

  Tunable(String variable, long min, long max) {
    this.variable = variable;
    this.min = min;
    this.max = max;
  }

  /** Whether this glibc acts on the value; it silently ignores the others. */
  public boolean accepts(long value, Glibc glibc, Platform platform) {
    return !Sizes.isBelow(value, min) && !Sizes.isBelow(maxIn(glibc, platform), value);
  }

  /** Unsigned. */
  long maxIn(Glibc glibc, Platform platform) {
    Sizes sizes = new Sizes(platform, glibc);
    if (this == MMAP_THRESHOLD && glibc.has(Trait.CAPS_MMAP_THRESHOLD)) {
      return sizes.heapSpanBytes() / 2;
    }
    return switch (this) {
      case MXFAST -> sizes.maxFastRequestBytes();
      case TCACHE_COUNT -> glibc.figure(Figure.TCACHE_MAX_COUNT);
      case TCACHE_MAX -> sizes.maxTcacheRequestBytes();
      default -> platform.toWord(max);
    };
  }

  /** The environment variable that sets it too; empty if there is none. */
  public String variable() {
    return variable;
  }

  /** The short name, such as {@code arena_max}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
