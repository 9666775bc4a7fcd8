package io.arenasim.experiments.sweep;

import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Carries out a {@link Plan} in a folder, skipping the runs that the folder already has. */
public final class Sweep {
  /** Rewriting results.csv after every run would swamp a large sweep; this caps its share. */
  private static final int RUN_TIME_PER_TABLE_TIME = 20;

  /**
   * Where a sweep stands.
   *
   * @param resumed runs that were there before it began
   * @param ended runs since then, failed ones included
   */
  public record Tally(int total, int resumed, int ended, NavigableMap<Integer, String> failures) {}

  private final Plan plan;
  private final Path root;
  private final Manifest manifest;
  private final boolean isForced;
  private final ResultsTable table;
  private final NavigableMap<Integer, String> failures = new TreeMap<>();
  private final List<RuntimeException> badInputs = new ArrayList<>();
  private int ended;
  private long tableDueNs = System.nanoTime();

  /**
   * Refuses a folder that holds other results, unless {@code isForced}, which starts afresh.
   *
   * @param command the shell command that reproduces the sweep
   */
  public Sweep(Plan plan, Path root, String command, boolean isForced) {
    this.plan = plan;
    this.root = root;
    this.manifest = Manifest.of(plan, command);
    this.isForced = isForced;
    this.table = new ResultsTable(plan);
    if (!isForced) {
      SweepFolder.requireUsable(root, manifest);
    }
  }

  public Path resultsFile() {
    return root.resolve(SweepFolder.RESULTS);
  }

  /** A run's summary as text; it has no figures if the run has failed or not ended. */
  public Map<String, String> summaryOf(int run) {
    return table.rowOf(run);
  }

  /** Runs what is missing. {@code progress} hears at the start, and after each run. */
  public Tally run(Runner runner, Consumer<Tally> progress, Consumer<String> warnings) {
    try (SweepFolder folder = open()) {
      Tally tally;
      try (SweepMetrics metrics = new SweepMetrics(plan, folder, SweepMetrics.LIMIT_BYTES)) {
        tally = runMissing(runner, folder, metrics, progress, warnings);
      }
      if (badInputs.size() == plan.size()) {
        // Such as a damaged trace: there are no results, and a mended one is another sweep.
        folder.clear();
        throw badInputs.get(0);
      }
      return tally;
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  private Tally runMissing(
      Runner runner,
      SweepFolder folder,
      SweepMetrics metrics,
      Consumer<Tally> progress,
      Consumer<String> warnings)
      throws IOException {
    for (int run = 0; run < plan.size(); run++) {
      load(folder, run);
      if (table.has(run)) {
        metrics.add(run, false);
      }
    }
    int[] missing = IntStream.range(0, plan.size()).filter(run -> !table.has(run)).toArray();
    List<Job> jobs =
        IntStream.of(missing)
            .mapToObj(run -> new Job(plan.experiment(run), folder.partialOf(run), nameOf(run)))
            .toList();
    int resumed = plan.size() - missing.length;
    Supplier<Tally> tally = () -> new Tally(plan.size(), resumed, ended, failures);
    progress.accept(tally.get());
    try {
      runner.run(
          jobs,
          outcome -> {
            outcome.warnings().forEach(warnings);
            record(folder, metrics, missing[outcome.index()], outcome);
            progress.accept(tally.get());
          });
    } finally {
      folder.write(SweepFolder.RESULTS, table.toCsv());
    }
    return tally.get();
  }

  private String nameOf(int run) {
    return "%s, run %d (%s)".formatted(plan.experiment(run).name(), run + 1, plan.describe(run));
  }

  private SweepFolder open() {
    try {
      return SweepFolder.open(root, manifest, isForced);
    } catch (IOException e) {
      throw BadInputException.of(root, e);
    }
  }

  private void load(SweepFolder folder, int run) {
    folder.summaryOf(run).ifPresent(summary -> table.add(run, summary));
  }

  private void record(SweepFolder folder, SweepMetrics metrics, int run, JobOutcome outcome) {
    ended++;
    try {
      RuntimeException failure = outcome.failure();
      if (failure == null) {
        folder.commit(run, outcome);
        load(folder, run);
      } else if (JvmShutdown.hasBegun()) {
        throw new FailureException("interrupted");
      } else {
        String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        failures.put(run, reason);
        table.addFailure(run, reason);
        if (failure instanceof BadInputException) {
          badInputs.add(failure);
        }
      }
      metrics.add(run, failure != null);
      long startNs = System.nanoTime();
      if (startNs - tableDueNs >= 0) {
        folder.write(SweepFolder.RESULTS, table.toCsv());
        tableDueNs = startNs + (System.nanoTime() - startNs) * RUN_TIME_PER_TABLE_TIME;
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  private FailureException cannotWrite(IOException cause) {
    return new FailureException("cannot write in " + root + ": " + cause.getMessage(), cause);
  }
}
