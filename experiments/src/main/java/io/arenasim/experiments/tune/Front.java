package io.arenasim.experiments.tune;

import io.arenasim.experiments.results.Summary;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * The candidates that save memory, and that no other beats in peak, typical and final RSS and in
 * time all at once.
 */
final class Front {
  /** Slowdowns closer than this count as equal. */
  private static final double SAME_TIME_PERCENT = 0.5;

  private static final List<ToLongFunction<Summary>> FIGURES =
      List.of(Summary::peakRssBytes, Summary::typicalRssBytes, Summary::finalRssBytes);

  private Front() {}

  /**
   * @param candidates the baseline first
   * @param chosen these win among equals
   */
  static List<Candidate> of(List<Candidate> candidates, List<Candidate> chosen) {
    Summary baseline = candidates.get(0).summary();
    List<Candidate> sound =
        candidates.stream()
            .filter(each -> !Preference.faresWorse(each.summary(), baseline))
            .filter(each -> chosen.contains(each) || isLeanerInSomething(each.summary(), baseline))
            .toList();
    return sound.stream()
        .filter(
            each ->
                chosen.contains(each)
                    || sound.stream().noneMatch(other -> outdoes(other, each, sound, chosen)))
        .toList();
  }

  /** Of two that are as good, the chosen, the simpler or the earlier one stands for both. */
  private static boolean outdoes(
      Candidate other, Candidate candidate, List<Candidate> all, List<Candidate> chosen) {
    if (isBetterInSomething(candidate, other)) {
      return false;
    }
    int simpler = Integer.compare(candidate.changes().size(), other.changes().size());
    return isBetterInSomething(other, candidate)
        || chosen.contains(other)
        || simpler > 0
        || (simpler == 0 && all.indexOf(other) < all.indexOf(candidate));
  }

  private static boolean isBetterInSomething(Candidate one, Candidate other) {
    return one.slowdown().worstPercent() < other.slowdown().worstPercent() - SAME_TIME_PERCENT
        || isLeanerInSomething(one.summary(), other.summary());
  }

  private static boolean isLeanerInSomething(Summary one, Summary other) {
    return FIGURES.stream()
        .anyMatch(
            figure -> Preference.isNotablyLess(figure.applyAsLong(one), figure.applyAsLong(other)));
  }
}
