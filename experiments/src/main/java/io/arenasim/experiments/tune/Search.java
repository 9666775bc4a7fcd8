package io.arenasim.experiments.tune;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.Tunable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A local search in rounds, each a batch of runs. What it tries depends on results alone, so it is
 * the same on any number of lanes.
 */
final class Search {
  private static final int MAX_ROUNDS = 8;

  /** A saving under both of these is not worth a setting. */
  private static final long NEGLIGIBLE_PERCENT = 2;

  private static final long NEGLIGIBLE_BYTES = 64 << 10;

  private final Function<List<Changes>, List<Trial>> simulator;
  private final double maxSlowdownPercent;
  private final Map<Changes, Trial> tried = new LinkedHashMap<>();

  /** {@code simulator} runs a batch, and returns its trials in the same order. */
  Search(Function<List<Changes>, List<Trial>> simulator, double maxSlowdownPercent) {
    this.simulator = simulator;
    this.maxSlowdownPercent = maxSlowdownPercent;
  }

  /** The fewest changes that reach the least memory within the allowed slowdown. */
  Changes run() {
    tryAll(List.of(Changes.NONE, Moves.FRUGAL));
    List<Changes> moves = Moves.forMemory(trial(Changes.NONE).number("arenas"));
    tryAll(moves);
    List<Changes> savers = moves.stream().filter(this::savesAnything).toList();
    int round = 0;
    while (round < MAX_ROUNDS && tryAll(nextFor(choice(), savers))) {
      round++;
    }
    while (tryAll(choice().lessOne())) {
      // Ends only when every setting of the choice has been shown to be needed.
    }
    return choice();
  }

  Trial trial(Changes changes) {
    return requireNonNull(tried.get(changes));
  }

  /** In the order tried, the baseline first. */
  List<Trial> trials() {
    return List.copyOf(tried.values());
  }

  /** Whether {@code bytes} is less than {@code thanBytes} by enough to matter. */
  static boolean isNotablyLess(long bytes, long thanBytes) {
    return thanBytes - bytes > Math.max(NEGLIGIBLE_BYTES, bytes * NEGLIGIBLE_PERCENT / 100);
  }

  private Changes choice() {
    List<Changes> allowed = tried.keySet().stream().filter(this::isAllowed).toList();
    long leastBytes = allowed.stream().mapToLong(this::peakBytes).min().orElseThrow();
    return allowed.stream()
        .filter(changes -> !isNotablyLess(leastBytes, peakBytes(changes)))
        .min(
            Comparator.comparingInt(Changes::size)
                .thenComparingLong(this::peakBytes)
                .thenComparingLong(this::virtualNs))
        .orElseThrow();
  }

  private List<Changes> nextFor(Changes choice, List<Changes> savers) {
    List<Changes> next = new ArrayList<>(choice.lessOne());
    for (Changes saver : savers) {
      if (Collections.disjoint(saver.values().keySet(), choice.values().keySet())) {
        next.add(choice.and(saver));
      }
    }
    List<Changes> tooSlow =
        tried.keySet().stream()
            .filter(changes -> isNotablyLess(peakBytes(changes), peakBytes(choice)))
            .filter(changes -> !isAllowed(changes))
            .toList();
    if (!tooSlow.isEmpty()) {
      next.addAll(Collections.min(tooSlow, Comparator.comparing(this::peakBytes)).lessOne());
      Changes nearestMiss = Collections.min(tooSlow, Comparator.comparing(this::virtualNs));
      next.addAll(nearestMiss.lessOne());
      Moves.FOR_SPEED.forEach(move -> next.add(nearestMiss.and(move)));
      betweenArenaLimits(choice, tooSlow).ifPresent(next::add);
    }
    return next;
  }

  /** Halves the gap between the choice's arenas and the highest lower limit that was too slow. */
  private Optional<Changes> betweenArenaLimits(Changes choice, List<Changes> tooSlow) {
    long arenas = trial(choice).number("arenas");
    return tooSlow.stream()
        .map(changes -> changes.values().getOrDefault(Tunable.ARENA_MAX, arenas))
        .filter(limit -> limit < arenas)
        .max(Comparator.naturalOrder())
        .map(limit -> choice.and(Tunable.ARENA_MAX, (limit + arenas) / 2));
  }

  /** Runs those that are new; false if none is. */
  private boolean tryAll(List<Changes> candidates) {
    List<Changes> batch =
        candidates.stream().distinct().filter(changes -> !tried.containsKey(changes)).toList();
    if (batch.isEmpty()) {
      return false;
    }
    Iterator<Trial> trials = simulator.apply(batch).iterator();
    batch.forEach(changes -> tried.put(changes, trials.next()));
    return true;
  }

  /** A small gain counts here, since it may be a large share of what another saving leaves. */
  private boolean savesAnything(Changes move) {
    return peakBytes(Changes.NONE) - peakBytes(move) > NEGLIGIBLE_BYTES / 2;
  }

  private boolean isAllowed(Changes changes) {
    return trial(changes).isAcceptable(trial(Changes.NONE), maxSlowdownPercent);
  }

  private long peakBytes(Changes changes) {
    return trial(changes).peakRssBytes();
  }

  private long virtualNs(Changes changes) {
    return trial(changes).virtualNs();
  }
}
