package io.arenasim.arenas.settings;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.TreeMap;

/** A number in malloc, by the minor releases that changed it. */
public enum Figure {
  /** The chunks that a tcache bin holds, unless tuned. */
  TCACHE_COUNT(Map.of(17, 0, 26, 7, 43, 16)),
  /** The most that it can be tuned to. */
  TCACHE_MAX_COUNT(Map.of(17, 0, 26, 127, 30, 65535)),
  /** The width of each bin's counter, which sets the size of a tcache's own chunk. */
  TCACHE_COUNTER_BYTES(Map.of(17, 1, 30, 2)),
  /** The bins, a power of two each, for chunks too large for the 64 small ones. */
  TCACHE_LARGE_BINS(Map.of(17, 0, 42, 12)),
  /** The fields of {@code heap_info}, which starts each heap. */
  HEAP_HEADER_WORDS(Map.of(17, 4, 35, 5)),
  /** The {@code int} fields that begin {@code malloc_state}. */
  ARENA_LEADING_INTS(Map.of(17, 2, 26, 3, 43, 2)),
  /** The words that end it, after the bin map. */
  ARENA_TRAILING_WORDS(Map.of(17, 4, 23, 5));

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<Integer, Integer> sinceMinor;

  Figure(Map<Integer, Integer> sinceMinor) {
    this.sinceMinor = sinceMinor;
  }

  int in(int minor) {
    return requireNonNull(new TreeMap<>(sinceMinor).floorEntry(minor)).getValue();
  }
}
