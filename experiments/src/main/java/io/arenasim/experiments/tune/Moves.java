package io.arenasim.experiments.tune;

import static io.arenasim.arenas.settings.Tunable.ARENA_MAX;
import static io.arenasim.arenas.settings.Tunable.MMAP_THRESHOLD;
import static io.arenasim.arenas.settings.Tunable.MXFAST;
import static io.arenasim.arenas.settings.Tunable.TCACHE_COUNT;
import static io.arenasim.arenas.settings.Tunable.TCACHE_MAX;
import static io.arenasim.arenas.settings.Tunable.TOP_PAD;
import static io.arenasim.arenas.settings.Tunable.TRIM_THRESHOLD;

import io.arenasim.arenas.settings.Tunable;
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

  static final Changes ONE_ARENA = Changes.of(ARENA_MAX, 1);
  private static final Changes FIXED_THRESHOLDS = Changes.of(MMAP_THRESHOLD, 128 * KIB);

  /** Each takes one way of holding free memory to its extreme. */
  static final List<Changes> FOR_MEMORY =
      List.of(
          FIXED_THRESHOLDS,
          Changes.of(MMAP_THRESHOLD, 16 * KIB),
          Changes.of(TRIM_THRESHOLD, 0),
          Changes.of(TOP_PAD, 0),
          Changes.of(TCACHE_COUNT, 0),
          Changes.of(MXFAST, 0));

  /** Finds the gains that no one move has, such as trimming a heap that a cache had pinned. */
  static final Changes FRUGAL =
      Changes.of(TCACHE_COUNT, 0).and(MXFAST, 0).and(TRIM_THRESHOLD, 0).and(TOP_PAD, 0);

  /** These spend a little memory to win back the time that a saving cost. */
  private static final List<Changes> FOR_SPEED =
      List.of(
          Changes.of(TCACHE_COUNT, 64),
          Changes.of(TRIM_THRESHOLD, 64 * MIB),
          Changes.of(TRIM_THRESHOLD, 64 * MIB).and(MMAP_THRESHOLD, 32 * MIB));

  private Moves() {}

  /** The two usual remedies, for a workload that has this many arenas as it stands. */
  static List<Changes> usual(long arenas) {
    List<Changes> moves = new ArrayList<>();
    for (long limit = 2; limit < arenas; limit *= limit < 4 ? 2 : 4) {
      moves.add(Changes.of(ARENA_MAX, limit));
    }
    moves.add(FIXED_THRESHOLDS);
    return moves;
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
      variants.add(slow.and(MMAP_THRESHOLD, 4 * thresholdBytes));
    }
    FOR_SPEED.stream().filter(slow::leavesAlone).forEach(move -> variants.add(slow.and(move)));
    return variants;
  }
}
