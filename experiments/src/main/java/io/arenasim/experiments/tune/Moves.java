package io.arenasim.experiments.tune;

import static io.arenasim.arenas.settings.Tunable.ARENA_MAX;
import static io.arenasim.arenas.settings.Tunable.HUGETLB;
import static io.arenasim.arenas.settings.Tunable.MMAP_MAX;
import static io.arenasim.arenas.settings.Tunable.MMAP_THRESHOLD;
import static io.arenasim.arenas.settings.Tunable.MXFAST;
import static io.arenasim.arenas.settings.Tunable.TCACHE_COUNT;
import static io.arenasim.arenas.settings.Tunable.TCACHE_MAX;
import static io.arenasim.arenas.settings.Tunable.TOP_PAD;
import static io.arenasim.arenas.settings.Tunable.TRIM_THRESHOLD;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The changes worth trying. Setting either threshold or top_pad, even to its default, also stops
 * glibc from moving the thresholds, so each of those moves includes that effect.
 */
final class Moves {
  private static final long KIB = 1024;
  private static final long MIB = KIB * KIB;
  private static final long DEFAULT_BYTES = 128 * KIB;
  private static final long DEFAULT_MMAP_MAX = 65536;

  /** A mapping for less than a page wastes more than it gives back. */
  private static final long LOWEST_THRESHOLD_BYTES = 4 * KIB;

  private static final Changes FIXED_THRESHOLDS = Changes.of(MMAP_THRESHOLD, DEFAULT_BYTES);
  private static final Changes NO_CACHES = Changes.of(TCACHE_COUNT, 0).and(MXFAST, 0);
  private static final Changes BARE_TOPS = Changes.of(TRIM_THRESHOLD, 0).and(TOP_PAD, 0);

  /** Each takes one way of holding free memory to its extreme. */
  static final List<Changes> FOR_MEMORY =
      List.of(FIXED_THRESHOLDS, Changes.of(MMAP_THRESHOLD, 16 * KIB), NO_CACHES, BARE_TOPS);

  /** Finds the gains that no one move has, such as trimming a heap that a cache had pinned. */
  static final Changes FRUGAL = NO_CACHES.and(BARE_TOPS);

  /** These spend a little memory to win back the time that a saving cost. */
  private static final List<Changes> FOR_SPEED =
      List.of(
          // At the default, equal to the top pad, a shrinking heap is trimmed a page at a time.
          Changes.of(TRIM_THRESHOLD, 2 * DEFAULT_BYTES),
          Changes.of(TRIM_THRESHOLD, 4 * MIB),
          Changes.of(TCACHE_COUNT, 64),
          Changes.of(TRIM_THRESHOLD, 64 * MIB),
          Changes.of(TRIM_THRESHOLD, 64 * MIB).and(MMAP_THRESHOLD, 32 * MIB));

  private Moves() {}

  /**
   * The usual remedies, and the undoing of each setting in force that can hold memory. They are
   * tried even when RSS looks all live, since calloc and huge pages fill what the program does not.
   */
  static List<Changes> first(Setup setup, Tunables inForce, long arenas) {
    List<Changes> moves = new ArrayList<>();
    if (arenas > 1) {
      moves.add(Changes.of(ARENA_MAX, 1));
    }
    boolean mapsLess = inForce.get(MMAP_MAX, DEFAULT_MMAP_MAX) < DEFAULT_MMAP_MAX;
    moves.add(mapsLess ? FIXED_THRESHOLDS.and(MMAP_MAX, DEFAULT_MMAP_MAX) : FIXED_THRESHOLDS);
    for (Tunable tunable : List.of(TRIM_THRESHOLD, TOP_PAD)) {
      if (Long.compareUnsigned(inForce.get(tunable, 0), DEFAULT_BYTES) > 0) {
        moves.add(Changes.of(tunable, DEFAULT_BYTES));
      }
    }
    if (setup.getsHugePages() && setup.hugePageUse().advises()) {
      moves.add(Changes.of(HUGETLB, 0));
    }
    return moves;
  }

  /** Limits between one arena and as many as the workload has. */
  static List<Changes> arenaLimits(long arenas) {
    List<Changes> moves = new ArrayList<>();
    for (long limit = 2; limit < arenas; limit *= limit < 4 ? 2 : 4) {
      moves.add(Changes.of(ARENA_MAX, limit));
    }
    return moves;
  }

  /** {@code lean} with a lower mmap threshold, if it owes something to a low one. */
  static List<Changes> lowerThreshold(Changes lean) {
    long bytes = lean.values().getOrDefault(MMAP_THRESHOLD, DEFAULT_BYTES);
    return bytes < DEFAULT_BYTES && bytes > LOWEST_THRESHOLD_BYTES
        ? List.of(lean.and(MMAP_THRESHOLD, bytes / 2))
        : List.of();
  }

  /** Variants of {@code slow} that may keep its saving and cost less time. */
  static List<Changes> faster(Changes slow) {
    List<Changes> variants = new ArrayList<>();
    Map<Tunable, Long> values = slow.values();
    if (values.getOrDefault(TCACHE_COUNT, -1L) == 0) {
      variants.add(slow.and(TCACHE_COUNT, 2));
      variants.add(slow.without(TCACHE_COUNT).and(TCACHE_MAX, 128));
    }
    long thresholdBytes = values.getOrDefault(MMAP_THRESHOLD, Long.MAX_VALUE);
    if (thresholdBytes <= 2 * MIB) {
      variants.add(
          slow.and(MMAP_THRESHOLD, (thresholdBytes < DEFAULT_BYTES ? 2 : 4) * thresholdBytes));
    }
    FOR_SPEED.stream().filter(slow::leavesAlone).forEach(move -> variants.add(slow.and(move)));
    return variants;
  }
}
