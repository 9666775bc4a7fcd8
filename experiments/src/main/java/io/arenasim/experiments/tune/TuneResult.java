package io.arenasim.experiments.tune;

import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.recorded.FamilyTotal;
import io.arenasim.experiments.results.Summary;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** {@code tune.json}. docs/tuning.md explains each key. */
public record TuneResult(
    @Stored.Format(FORMAT) long format,
    String tunables,
    Summary baseline,
    Summary predicted,
    String workload,
    double maxSlowdownPercent,
    List<Tried> candidates,
    List<Tried> trims,
    String command,
    FamilyTotal.@Nullable Change family,
    @Nullable Goal goal,
    @Stored.Added String line,
    @Stored.Added List<String> variables,
    @Stored.Added List<String> mallopt,
    @Stored.Added List<String> changedCalls,
    @Nullable Tried trim,
    @Stored.Added String costs,
    @Stored.Added String trial) {

  private static final long FORMAT = 1;

  /**
   * One simulated run.
   *
   * @param everyNs the period of malloc_trim, if the run had one
   * @param changedCalls the program's calls of mallopt that it changes, as they would then read
   */
  public record Tried(
      @Nullable Long everyNs,
      String tunables,
      long peakRssBytes,
      long finalRssBytes,
      long virtualNs,
      boolean allowed,
      @Stored.Added long typicalRssBytes,
      @Nullable Double cpuPercent,
      @Stored.Added double worstSlowdownPercent,
      @Stored.Added boolean onFront,
      @Stored.Added List<String> changedCalls) {}

  /** {@code command} reproduces the search, and {@code trial} checks its line. */
  public static TuneResult of(
      Tuning tuning, String command, String trial, FamilyTotal.@Nullable Change family) {
    Changes chosen = tuning.choice().changes();
    ShippedSettings settings = tuning.baseline().environment(chosen);
    List<Candidate> front = tuning.front();
    List<Tried> tried =
        tuning.candidates().stream().map(each -> tried(tuning, each, front)).toList();
    return new TuneResult(
        FORMAT,
        settings.value(),
        tuning.unchanged().summary(),
        tuning.choice().summary(),
        tuning.baseline().experiment().name(),
        tuning.preference().maxSlowdownPercent(),
        tried.stream().filter(each -> each.everyNs() == null).toList(),
        tried.stream().filter(each -> each.everyNs() != null).toList(),
        command,
        family,
        tuning.preference().goal(),
        tuning.changesEnvironment() ? settings.line() : "",
        settings.variables(),
        settings.malloptCalls(),
        tuning.baseline().changedCalls(chosen),
        tuning.trim().map(trim -> tried(tuning, trim, front)).orElse(null),
        tuning.pricing().source().toString(),
        trial);
  }

  private static Tried tried(Tuning tuning, Candidate candidate, List<Candidate> front) {
    Changes changes = candidate.changes();
    Summary run = candidate.summary();
    OptionalDouble cpuPercent = candidate.slowdown().cpuPercent();
    return new Tried(
        changes.trimEveryNs() == 0 ? null : Long.valueOf(changes.trimEveryNs()),
        tuning.baseline().environment(changes).value(),
        run.peakRssBytes(),
        run.finalRssBytes(),
        run.virtualNs(),
        candidate.isAllowed(),
        run.typicalRssBytes(),
        cpuPercent.isPresent() ? Double.valueOf(rounded(cpuPercent.getAsDouble())) : null,
        rounded(candidate.slowdown().worstPercent()),
        front.contains(candidate),
        tuning.baseline().changedCalls(changes));
  }

  private static double rounded(double percent) {
    return (double) Math.round(percent * 100) / 100;
  }
}
