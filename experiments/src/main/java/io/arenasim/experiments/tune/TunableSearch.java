package io.arenasim.experiments.tune;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.settings.Tunable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A local search in rounds, each a batch of runs. What it tries depends on results alone, so it is
 * the same on any number of lanes.
 */
final class TunableSearch {
  /** After this many runs the search only tidies up its choice. */
  private static final int ENOUGH_RUNS = 32;

  /** A saving under both of these is not worth a setting. */
  private static final long NEGLIGIBLE_PERCENT = 2;

  private static final long NEGLIGIBLE_BYTES = 64 << 10;

  private final Function<List<Changes>, List<Candidate>> simulator;
  private final double maxSlowdownPercent;
  private final Map<Changes, Candidate> tried = new LinkedHashMap<>();

  /** {@code simulator} runs a batch, and returns its trials in the same order. */
  TunableSearch(Function<List<Changes>, List<Candidate>> simulator, double maxSlowdownPercent) {
    this.simulator = simulator;
    this.maxSlowdownPercent = maxSlowdownPercent;
  }

  /** The fewest changes that reach the least memory within the allowed slowdown. */
  Changes run() {
    tryAll(List.of(Changes.NONE, Moves.ONE_ARENA));
    if (wastesMemory(Changes.NONE)) {
      tryAll(Moves.usual(trial(Changes.NONE).summary().arenas()));
      List<Changes> savers = wastesMemory(choice()) ? saversOn(choice()) : List.of();
      repeat(() -> tried.size() < ENOUGH_RUNS ? improvements(savers) : List.of());
      repeat(this::refinements);
    }
    return choice();
  }

  Candidate trial(Changes changes) {
    return requireNonNull(tried.get(changes));
  }

  /** In the order tried, the baseline first. */
  List<Candidate> trials() {
    return List.copyOf(tried.values());
  }

  /** Whether {@code bytes} is less than {@code thanBytes} by enough to matter. */
  static boolean isNotablyLess(long bytes, long thanBytes) {
    return thanBytes - bytes > Math.max(NEGLIGIBLE_BYTES, bytes * NEGLIGIBLE_PERCENT / 100);
  }

  private Changes choice() {
    List<Changes> allowed = tried.keySet().stream().filter(this::isAllowed).toList();
    return simplestOfTheLeanest(allowed);
  }

  private Changes simplestOfTheLeanest(List<Changes> candidates) {
    long leastBytes = candidates.stream().mapToLong(this::peakBytes).min().orElseThrow();
    return candidates.stream()
        .filter(changes -> !isNotablyLess(leastBytes, peakBytes(changes)))
        .min(
            Comparator.comparingInt(Changes::size)
                .thenComparingLong(this::peakBytes)
                .thenComparingLong(this::virtualNs))
        .orElseThrow();
  }

  /** Tries every move on top of {@code base}, and returns those that saved anything. */
  private List<Changes> saversOn(Changes base) {
    List<Changes> batch = new ArrayList<>(Moves.FOR_MEMORY.stream().map(base::and).toList());
    batch.add(base.and(Moves.FRUGAL));
    tryAll(batch);
    // A small gain counts here, since it may be a large share of what another saving leaves.
    return Moves.FOR_MEMORY.stream()
        .filter(move -> peakBytes(base) - peakBytes(base.and(move)) > NEGLIGIBLE_BYTES)
        .toList();
  }

  /** The choice with one more saving, and ways to make a leaner setting fast enough. */
  private List<Changes> improvements(List<Changes> savers) {
    Changes choice = choice();
    List<Changes> next = refinements();
    if (wastesMemory(choice)) {
      savers.stream().filter(choice::leavesAlone).forEach(saver -> next.add(choice.and(saver)));
    }
    List<Changes> leaner = leanerThan(choice);
    if (!leaner.isEmpty()) {
      Changes fastest = Collections.min(leaner, Comparator.comparing(this::virtualNs));
      Changes simplest = simplestOfTheLeanest(leaner);
      next.addAll(simplest.lessOne());
      next.addAll(Moves.faster(simplest));
      next.addAll(Moves.faster(fastest));
    }
    return next;
  }

  /** The choice less each setting, and halfway to the highest arena limit that was too slow. */
  private List<Changes> refinements() {
    Changes choice = choice();
    List<Changes> next = new ArrayList<>(choice.lessOne());
    long arenas = trial(choice).summary().arenas();
    leanerThan(choice).stream()
        .map(changes -> changes.values().getOrDefault(Tunable.ARENA_MAX, arenas))
        .filter(limit -> limit < arenas)
        .max(Comparator.naturalOrder())
        .ifPresent(limit -> next.add(choice.and(Tunable.ARENA_MAX, (limit + arenas) / 2)));
    return next;
  }

  /** The settings that would have beaten {@code choice}, had they been allowed. */
  private List<Changes> leanerThan(Changes choice) {
    return tried.keySet().stream()
        .filter(changes -> isNotablyLess(peakBytes(changes), peakBytes(choice)))
        .toList();
  }

  private void repeat(Supplier<List<Changes>> candidates) {
    boolean isLearning = true;
    while (isLearning) {
      isLearning = tryAll(candidates.get());
    }
  }

  /** Runs those that are new; false if none is. */
  private boolean tryAll(List<Changes> candidates) {
    List<Changes> batch =
        candidates.stream().distinct().filter(changes -> !tried.containsKey(changes)).toList();
    if (batch.isEmpty()) {
      return false;
    }
    Iterator<Candidate> trials = simulator.apply(batch).iterator();
    batch.forEach(changes -> tried.put(changes, trials.next()));
    return true;
  }

  /** No setting can bring RSS below the live bytes. */
  private boolean wastesMemory(Changes changes) {
    return isNotablyLess(trial(changes).summary().peakLiveBytes(), peakBytes(changes));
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
