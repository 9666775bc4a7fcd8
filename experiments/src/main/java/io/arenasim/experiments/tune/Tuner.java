package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.io.BadInputException;
import io.arenasim.kernel.Limits;
import io.arenasim.traces.Call;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the tunables for one experiment by simulating it under each candidate. */
public final class Tuner {
  private final Experiment baseline;
  private final double maxSlowdownPercent;
  private int runs;

  /** Refuses at once an experiment that cannot be tuned. */
  public Tuner(Experiment experiment, double maxSlowdownPercent, Consumer<String> warnings) {
    if (!experiment.setup().allocator().has(AllocatorKind.Feature.TUNABLES)) {
      throw new BadInputException(
          "only ptmalloc2 has tunables, not " + experiment.setup().allocator());
    }
    if (experiment.setup().limits().memoryBytes() != Limits.NONE) {
      warnings.accept(
          "tune leaves out the memory limit, since a killed run has no peak to compare");
    }
    baseline = experiment.with(Map.of("memory-limit", "none"), warnings);
    this.maxSlowdownPercent = maxSlowdownPercent;
    baseline.trace().ifPresent(trace -> tellWarningsOf(trace, warnings));
  }

  /**
   * Searches, and then runs the baseline and the choice into {@code folder}.
   *
   * @param progress told how many runs have ended
   */
  public Tuning tune(Runner runner, TuneFolder folder, IntConsumer progress) {
    TunableSearch search =
        new TunableSearch(
            batch -> {
              List<Job> jobs = batch.stream().map(each -> new Job(under(each), null)).toList();
              return simulate(jobs, runner, progress);
            },
            maxSlowdownPercent);
    Changes choice = search.run();
    Candidate predicted = search.trial(choice);
    Experiment tuned = under(choice);

    List<Long> periodsNs = trimPeriodsNs(predicted.virtualNs());
    List<Job> jobs = new ArrayList<>();
    for (long periodNs : periodsNs) {
      jobs.add(new Job(tuned.with(Map.of("trim-every", periodNs + "ns"), unused -> {}), null));
    }
    folder.clear();
    jobs.add(new Job(baseline, folder.baseline()));
    jobs.add(new Job(tuned, folder.predicted()));
    List<Candidate> last = simulate(jobs, runner, progress);
    List<Tuning.Trim> trims =
        IntStream.range(0, periodsNs.size())
            .mapToObj(index -> new Tuning.Trim(periodsNs.get(index), last.get(index)))
            .toList();
    return new Tuning(baseline.name(), maxSlowdownPercent, search.trials(), predicted, trims);
  }

  /**
   * Round periods that trim a run of this length tens of times, and hundreds, if it is long enough.
   */
  private static List<Long> trimPeriodsNs(long runNs) {
    long periodNs = Experiment.MIN_TRIM_PERIOD_NS;
    while (periodNs * 1000 <= runNs) {
      periodNs *= 10;
    }
    return Stream.of(periodNs * 10, periodNs).filter(period -> period < runNs).toList();
  }

  /** A run's summary does not carry them, and damage is better found before the runs start. */
  private static void tellWarningsOf(Path trace, Consumer<String> warnings) {
    try (TraceReader reader = Traces.open(trace)) {
      Call call = new Call();
      while (reader.next(call)) {
        // The warnings are complete only at the end.
      }
      reader.warnings().forEach(warnings);
    }
  }

  private Experiment under(Changes changes) {
    return baseline.with(changes.asOverrides(), unused -> {});
  }

  private List<Candidate> simulate(List<Job> jobs, Runner runner, IntConsumer progress) {
    Candidate[] trials = new Candidate[jobs.size()];
    runner.run(
        jobs,
        outcome -> {
          Tunables tunables = jobs.get(outcome.index()).experiment().setup().tunables();
          trials[outcome.index()] = new Candidate(tunables, outcome.summaryOrThrow());
          progress.accept(++runs);
        });
    return List.of(trials);
  }
}
