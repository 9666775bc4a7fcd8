package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JobOutcome;
import io.arenasim.experiments.sweep.JvmShutdown;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.io.BadInputException;
import io.arenasim.kernel.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Finds the settings for one experiment by simulating it under each candidate. */
public final class Tuner {
  private final Experiment experiment;
  private final Preference preference;
  private final Consumer<String> warnings;
  private int runs;

  /** Refuses at once an experiment that cannot be tuned. */
  public Tuner(Experiment experiment, Preference preference, Consumer<String> warnings) {
    if (!experiment.setup().allocator().has(AllocatorKind.Feature.TUNABLES)) {
      throw new BadInputException(
          "only ptmalloc2 has tunables, not " + experiment.setup().allocator());
    }
    if (experiment.setup().limits().memoryBytes() != Limits.NONE) {
      warnings.accept(
          "tune leaves out the memory limit, since a killed run has no peak to compare");
    }
    this.experiment = experiment.with(Map.of("memory-limit", "none"), warnings);
    this.preference = preference;
    this.warnings = warnings;
  }

  /**
   * Searches, and then runs the baseline and the choice into {@code folder}.
   *
   * @param progress told how many runs have ended
   */
  public Tuning tune(Runner runner, TuneFolder folder, IntConsumer progress) {
    JobOutcome first = run(List.of(new Job(experiment, null)), runner, progress).get(0);
    Summary unchanged = first.summaryOrThrow();
    first.warnings().forEach(warnings);
    Baseline baseline = new Baseline(experiment, unchanged.ownSettings());
    Pricing pricing = Pricing.of(experiment, unchanged);
    Setup setup = experiment.setup();
    TunableSearch search =
        new TunableSearch(
            preference.judge(Changes.NONE, unchanged, unchanged, pricing),
            batch -> {
              List<Job> jobs =
                  batch.stream().map(each -> new Job(baseline.with(each), null)).toList();
              return judge(batch, run(jobs, runner, progress), unchanged, pricing);
            },
            preference,
            setup.glibc()::has);
    Candidate choice =
        search.findSettings(Moves.first(setup, baseline.inForce(), unchanged.arenas()));
    Optional<Candidate> trim = search.findTrim(choice);

    folder.clear();
    List<Job> kept =
        List.of(
            new Job(experiment, folder.baseline()),
            new Job(baseline.with(choice.changes()), folder.predicted()));
    run(kept, runner, progress).forEach(JobOutcome::summaryOrThrow);
    return new Tuning(baseline, preference, pricing, search.candidates(), choice, trim);
  }

  /** A candidate that cannot be simulated is left out, and the search goes on. */
  private List<Candidate> judge(
      List<Changes> batch, List<JobOutcome> outcomes, Summary unchanged, Pricing pricing) {
    List<Candidate> candidates = new ArrayList<>();
    for (JobOutcome outcome : outcomes) {
      Changes changes = batch.get(outcome.index());
      RuntimeException failure = outcome.failure();
      if (failure == null || JvmShutdown.hasBegun()) {
        candidates.add(preference.judge(changes, outcome.summaryOrThrow(), unchanged, pricing));
      } else {
        warnings.accept("left out " + changes + ": " + failure.getMessage());
      }
    }
    return candidates;
  }

  /** The outcomes are in the order of the jobs. */
  private List<JobOutcome> run(List<Job> jobs, Runner runner, IntConsumer progress) {
    JobOutcome[] outcomes = new JobOutcome[jobs.size()];
    runner.run(
        jobs,
        outcome -> {
          outcomes[outcome.index()] = outcome;
          progress.accept(++runs);
        });
    return List.of(outcomes);
  }
}
