package io.arenasim.experiments.tune;

import static io.arenasim.arenas.Tunable.ARENA_MAX;
import static io.arenasim.arenas.Tunable.MMAP_THRESHOLD;
import static io.arenasim.arenas.Tunable.MXFAST;
import static io.arenasim.arenas.Tunable.TCACHE_COUNT;
import static io.arenasim.arenas.Tunable.TCACHE_MAX;
import static io.arenasim.arenas.Tunable.TOP_PAD;
import static io.arenasim.arenas.Tunable.TRIM_THRESHOLD;

import java.util.ArrayList;
import java.util.List;

/**
 * The changes worth trying. Setting either threshold or top_pad, even to its default, also stops
 * glibc from moving the thresholds, so each of those moves includes that effect.
 */
final class Moves {
  private static final long KIB = 1024;
  private static final long MIB = KIB * KIB;

  /** What tcache no longer takes falls into the fastbins, so some gains need both switched off. */
  private static final Changes NO_CACHES = Changes.of(TCACHE_COUNT, 0).and(MXFAST, 0);

  /** Finds the gains that no one move has, such as trimming a heap that a cache had pinned. */
  static final Changes FRUGAL = NO_CACHES.and(ARENA_MAX, 1).and(TRIM_THRESHOLD, 0).and(TOP_PAD, 0);

  /** These spend a little memory to win back the time that a saving cost. */
  static final List<Changes> FOR_SPEED =
      List.of(
          Changes.of(TCACHE_COUNT, 64),
          Changes.of(TRIM_THRESHOLD, 64 * MIB),
          Changes.of(TRIM_THRESHOLD, 64 * MIB).and(MMAP_THRESHOLD, 32 * MIB));

  private Moves() {}

  /** The moves that may save memory, for a workload that has this many arenas as it stands. */
  static List<Changes> forMemory(long arenas) {
    List<Changes> moves = new ArrayList<>();
    for (long limit = 1; limit < arenas; limit *= limit < 4 ? 2 : 4) {
      moves.add(Changes.of(ARENA_MAX, limit));
    }
    moves.addAll(
        List.of(
            Changes.of(MMAP_THRESHOLD, 128 * KIB),
            Changes.of(MMAP_THRESHOLD, 16 * KIB),
            Changes.of(MMAP_THRESHOLD, 2 * MIB),
            Changes.of(TRIM_THRESHOLD, 0),
            Changes.of(TOP_PAD, 0),
            Changes.of(TCACHE_COUNT, 0),
            Changes.of(TCACHE_COUNT, 2),
            Changes.of(TCACHE_MAX, 128),
            Changes.of(MXFAST, 0),
            NO_CACHES));
    return moves;
  }
}
