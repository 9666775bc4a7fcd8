package io.arenasim.experiments.tune;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What {@link Tuner} found.
 *
 * @param candidates every run, in order, the baseline first
 * @param choice the best that settings alone can do
 * @param trim those settings with a periodic {@code malloc_trim}, if that is better still
 */
public record Tuning(
    Baseline baseline,
    Preference preference,
    Pricing pricing,
    List<Candidate> candidates,
    Candidate choice,
    Optional<Candidate> trim) {

  /** Where there is a cheap saving, few would accept a slowdown beyond this for a larger one. */
  private static final double BEARABLE_PERCENT = 30;

  /** The run with no changes. */
  public Candidate unchanged() {
    return candidates.get(0);
  }

  /** Whether no setting is worth having. */
  public boolean keepsSettings() {
    return choice.equals(unchanged());
  }

  /** Whether the choice has a line to paste; it may only change the program's own calls. */
  public boolean changesEnvironment() {
    return !baseline.inEnvironment(choice.changes()).values().isEmpty();
  }

  /** The baseline, what is recommended, and every other run that none outdoes. */
  public List<Candidate> front() {
    return Front.of(
        candidates, Stream.concat(Stream.of(unchanged(), choice), trim.stream()).toList());
  }

  /** The leanest run that was too slow, if it is well below what is recommended. */
  public Optional<Candidate> leanerButSlower() {
    Candidate best = trim.orElse(choice);
    List<Candidate> leaner =
        front().stream()
            .filter(each -> !each.isAllowed())
            .filter(
                each ->
                    best.equals(unchanged()) || each.slowdown().worstPercent() <= BEARABLE_PERCENT)
            .filter(each -> preference.isFarLeaner(each, best, unchanged()))
            .toList();
    return leaner.isEmpty() ? Optional.empty() : Optional.of(preference.best(leaner));
  }
}
