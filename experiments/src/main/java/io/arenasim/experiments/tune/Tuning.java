package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.recorded.FamilyTotal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Tuner} found.
 *
 * @param candidates every setting tried, in order, the baseline first
 * @param trims the choice again, with a periodic {@code malloc_trim}; the longest period first
 */
public record Tuning(
    String workload,
    double maxSlowdownPercent,
    List<Candidate> candidates,
    Candidate predicted,
    List<Trim> trims) {

  /** Run times closer than this count as equal in the trade-off. */
  private static final double SAME_TIME_PERCENT = 0.5;

  /** A run in which a background thread calls {@code malloc_trim(0)} at this period. */
  public record Trim(long everyNs, Candidate trial) {}

  public Candidate baseline() {
    return candidates.get(0);
  }

  /** Whether no setting is worth having. */
  public boolean keepsBaseline() {
    return predicted.equals(baseline());
  }

  /**
   * The trials worth showing, most memory first: the baseline, the choice, each setting that saves
   * memory by itself, and each combination that saves some and that no other trial outdoes.
   */
  public List<Candidate> tradeOff() {
    return candidates.stream()
        .filter(trial -> trial.equals(baseline()) || trial.equals(predicted) || isTelling(trial))
        .sorted(Comparator.comparingLong(Candidate::peakRssBytes).reversed())
        .toList();
  }

  /** Whether trimming lowers the choice's peak or final RSS by enough to matter. */
  public boolean helps(Trim trim) {
    return TunableSearch.isNotablyLess(trim.trial().peakRssBytes(), predicted.peakRssBytes())
        || TunableSearch.isNotablyLess(trim.trial().finalRssBytes(), predicted.finalRssBytes());
  }

  /** The text of {@code tune.json}; {@code command} reproduces it. */
  public String toJson(String command, FamilyTotal.@Nullable Change family) {
    return JsonText.pretty(
        new TuneResult(
            TuneResult.FORMAT,
            predicted.tunables().toString(),
            baseline().summary(),
            predicted.summary(),
            workload,
            maxSlowdownPercent,
            candidates.stream().map(each -> figuresOf(each, null)).toList(),
            trims.stream().map(trim -> figuresOf(trim.trial(), trim.everyNs())).toList(),
            command,
            family));
  }

  private TuneResult.Tried figuresOf(Candidate trial, @Nullable Long everyNs) {
    return new TuneResult.Tried(
        everyNs,
        trial.tunables().toString(),
        trial.peakRssBytes(),
        trial.finalRssBytes(),
        trial.virtualNs(),
        trial.isAcceptable(baseline(), maxSlowdownPercent));
  }

  private boolean isTelling(Candidate trial) {
    return TunableSearch.isNotablyLess(trial.peakRssBytes(), baseline().peakRssBytes())
        && !trial.failsMoreThan(baseline())
        && (changesIn(trial) == 1 || candidates.stream().noneMatch(other -> outdoes(other, trial)));
  }

  private boolean outdoes(Candidate other, Candidate trial) {
    double slowerPercent = other.slowdownPercent(trial);
    if (other.failsMoreThan(baseline())
        || slowerPercent > SAME_TIME_PERCENT
        || TunableSearch.isNotablyLess(trial.peakRssBytes(), other.peakRssBytes())) {
      return false;
    }
    return other.equals(predicted)
        || changesIn(other) < changesIn(trial)
        || slowerPercent < -SAME_TIME_PERCENT
        || TunableSearch.isNotablyLess(other.peakRssBytes(), trial.peakRssBytes());
  }

  private long changesIn(Candidate trial) {
    Set<Map.Entry<Tunable, Long>> given = baseline().tunables().values().entrySet();
    return trial.tunables().values().entrySet().stream()
        .filter(set -> !given.contains(set))
        .count();
  }
}
