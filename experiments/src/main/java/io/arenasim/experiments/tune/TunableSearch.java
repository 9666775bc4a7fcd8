package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.spec.Experiment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A local search in rounds, each a batch of runs. What it tries depends on results alone, so it is
 * the same on any number of lanes.
 */
final class TunableSearch {
  /** After this many runs the search only tidies up its choice. */
  private static final int ENOUGH_RUNS = 20;

  private static final long NEGLIGIBLE_BYTES = 64 << 10;

  /** Runs a batch. A run that fails is missing from the answer. */
  interface Simulator {
    List<Candidate> run(List<Changes> batch);
  }

  private final Simulator simulator;
  private final Preference preference;
  private final Predicate<Tunable> isAvailable;
  private final Candidate baseline;
  private final Set<Changes> asked = new HashSet<>();
  private final Map<Changes, Candidate> tried = new LinkedHashMap<>();

  TunableSearch(
      Candidate baseline,
      Simulator simulator,
      Preference preference,
      Predicate<Tunable> isAvailable) {
    this.baseline = baseline;
    this.simulator = simulator;
    this.preference = preference;
    this.isAvailable = isAvailable;
    asked.add(Changes.NONE);
    tried.put(Changes.NONE, baseline);
  }

  /** The best settings that need no trimming thread. */
  Candidate findSettings(List<Changes> firstMoves) {
    tryAll(firstMoves);
    if (leanerThan(choice()).stream().anyMatch(lean -> limitOf(lean) == 1)) {
      tryAll(Moves.arenaLimits(baseline.summary().arenas()));
    }
    List<Changes> savers = new ArrayList<>(savers(baseline, firstMoves));
    if (preference.leavesMore(choice())) {
      Candidate base = choice();
      List<Changes> batch = new ArrayList<>(Moves.FOR_MEMORY);
      batch.add(Moves.FRUGAL);
      tryAll(batch.stream().map(base.changes()::and).toList());
      savers.addAll(savers(base, Moves.FOR_MEMORY));
    }
    repeat(() -> tried.size() < ENOUGH_RUNS ? improvements(savers) : List.of());
    repeat(this::refinements);
    return choice();
  }

  /** The best run with a periodic {@code malloc_trim}, if it beats these settings alone. */
  Optional<Candidate> findTrim(Candidate settings) {
    if (preference.leavesMore(settings)) {
      tryTrims(settings);
    }
    // Where trimming is the natural mend, it may do alone what the settings do at a higher price.
    if (baseline.summary().cause() == Cause.PINNED_BY_BLOCKS) {
      tryTrims(baseline);
    }
    Candidate best = preference.best(tried.values().stream().filter(Candidate::isAllowed).toList());
    // Trimming needs a change to the program. It must save much, or stand in for the settings.
    boolean isWorthIt =
        preference.isFarLeaner(
            best, best.changes().values().isEmpty() ? baseline : settings, baseline);
    return trims(best) && isWorthIt ? Optional.of(best) : Optional.empty();
  }

  /** In the order tried, the baseline first. */
  List<Candidate> candidates() {
    return List.copyOf(tried.values());
  }

  /** Tens of trims first; then fewer if those are too dear, or more if they leave much. */
  private void tryTrims(Candidate base) {
    long runNs = base.summary().virtualNs();
    long periodNs = Experiment.MIN_TRIM_PERIOD_NS;
    while (periodNs * 100 <= runNs) {
      periodNs *= 10;
    }
    Changes tens = base.changes().trimmingEvery(periodNs);
    tryAll(2 * periodNs > runNs ? List.of() : List.of(tens));
    Candidate first = tried.get(tens);
    if (first == null) {
      return;
    }
    long nextNs = first.isAllowed() ? periodNs / 10 : periodNs * 5;
    boolean mayGain =
        first.isAllowed() ? preference.leavesMore(first) : preference.isLeaner(first, base);
    if (mayGain && nextNs >= Experiment.MIN_TRIM_PERIOD_NS) {
      tryAll(List.of(tens.trimmingEvery(nextNs)));
    }
  }

  private Candidate choice() {
    return preference.best(withoutTrims().filter(Candidate::isAllowed).toList());
  }

  /** A small gain counts here, since it may be a large share of what another saving leaves. */
  private List<Changes> savers(Candidate base, List<Changes> moves) {
    return moves.stream()
        .filter(
            move -> {
              Candidate moved = tried.get(base.changes().and(move).only(isAvailable));
              return moved != null
                  && preference.bytes(base) - preference.bytes(moved) > NEGLIGIBLE_BYTES;
            })
        .toList();
  }

  /** The choice with one more saving, and ways to make a leaner setting fast enough. */
  private List<Changes> improvements(List<Changes> savers) {
    Candidate choice = choice();
    Changes chosen = choice.changes();
    List<Changes> next = refinements();
    if (preference.leavesMore(choice)) {
      savers.stream().filter(chosen::leavesAlone).forEach(saver -> next.add(chosen.and(saver)));
      next.addAll(Moves.lowerThreshold(chosen));
    }
    // One that lost only for its number of settings may owe its saving to fewer.
    withoutTrims()
        .filter(each -> each.isAllowed() && preference.isLeaner(each, choice))
        .min(Comparator.comparingInt(each -> each.changes().size()))
        .ifPresent(each -> next.addAll(each.changes().lessOne()));
    List<Candidate> leaner = leanerThan(choice);
    if (!leaner.isEmpty()) {
      Candidate fastest =
          Collections.min(leaner, Comparator.comparing(each -> each.slowdown().worstPercent()));
      Changes simplest = preference.best(leaner).changes();
      next.addAll(simplest.lessOne());
      next.addAll(Moves.faster(simplest));
      next.addAll(Moves.faster(fastest.changes()));
    }
    return next;
  }

  /** The choice less each setting, and halfway to the highest arena limit that was too slow. */
  private List<Changes> refinements() {
    Candidate choice = choice();
    List<Changes> next = new ArrayList<>(choice.changes().lessOne());
    long arenas = choice.summary().arenas();
    leanerThan(choice).stream()
        .map(TunableSearch::limitOf)
        .filter(limit -> limit < arenas)
        .max(Comparator.naturalOrder())
        .filter(limit -> limit + 1 < arenas)
        .ifPresent(
            limit -> next.add(choice.changes().and(Tunable.ARENA_MAX, (limit + arenas) / 2)));
    return next;
  }

  /** The settings that would have beaten {@code choice}, had they been fast enough. */
  private List<Candidate> leanerThan(Candidate choice) {
    return withoutTrims()
        .filter(each -> !each.isAllowed() && preference.isLeaner(each, choice))
        .filter(each -> !Preference.faresWorse(each.summary(), baseline.summary()))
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
    List<Changes> batch = new ArrayList<>();
    for (Changes wanted : candidates) {
      Changes possible = wanted.only(isAvailable);
      if (asked.add(possible)) {
        batch.add(possible);
      }
    }
    if (!batch.isEmpty()) {
      simulator.run(batch).forEach(candidate -> tried.put(candidate.changes(), candidate));
    }
    return !batch.isEmpty();
  }

  private Stream<Candidate> withoutTrims() {
    return tried.values().stream().filter(candidate -> !trims(candidate));
  }

  private static boolean trims(Candidate candidate) {
    return candidate.changes().trimEveryNs() > 0;
  }

  private static long limitOf(Candidate candidate) {
    return candidate.changes().values().getOrDefault(Tunable.ARENA_MAX, Long.MAX_VALUE);
  }
}
