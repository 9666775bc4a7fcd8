package io.arenasim.cli.commands;

import io.arenasim.cli.Main;
import io.arenasim.cli.options.ClusterOptions;
import io.arenasim.cli.options.RunOptions;
import io.arenasim.cli.output.Preface;
import io.arenasim.cli.output.ShellWords;
import io.arenasim.cli.output.SweepProgress;
import io.arenasim.cli.output.SweepText;
import io.arenasim.cli.output.Terminal;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Axis;
import io.arenasim.experiments.sweep.Plan;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.experiments.sweep.Sweep;
import io.arenasim.experiments.sweep.Sweep.Tally;
import io.arenasim.io.BadInputException;
import io.arenasim.report.Report;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code arenasim sweep}: one run for every combination of the varied values. */
@Command(
    name = "sweep",
    sortOptions = false,
    description = {
      "Runs every combination of the varied values, and tabulates them in results.csv.",
      "After an interruption, the same command resumes."
    })
final class SweepCommand implements Callable<Integer> {
  private static final int FAILURES_SHOWN = 10;

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--vary",
      paramLabel = "KEY=V1,V2,...",
      description = "A run option, tunable or --set key, and its values. May be repeated.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Run each combination with N seeds, counting up from --seed.")
  private @Nullable Integer seeds;

  @Option(names = "--out", paramLabel = "DIR", required = true, description = "The output folder.")
  private Path out = Path.of("");

  @Option(names = "--force", description = "Start afresh, replacing the results in the folder.")
  private boolean isForced;

  @Mixin private RunOptions run = new RunOptions();
  @Mixin private ClusterOptions cluster = new ClusterOptions();

  private final Set<String> warned = new HashSet<>();

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    requireSomethingToSweep();
    Experiment experiment = run.experiment(this::warnOnce);
    Plan plan = new Plan(experiment, axes(), seeds, this::warnOnce);
    Sweep sweep = new Sweep(plan, out, command(), isForced);
    Preface preface = Preface.of(experiment);
    preface.print(spec.commandLine(), false);
    Tally tally;
    try (Runner runner = cluster.open();
        SweepProgress progress =
            new SweepProgress(err, Terminal.isOnStandardError(), System::nanoTime)) {
      tally = sweep.run(runner, progress, this::warnOnce);
    }
    tally.failures().entrySet().stream()
        .limit(FAILURES_SHOWN)
        .forEach(
            failure ->
                err.printf(
                    "arenasim: run %d (%s) failed: %s%n",
                    failure.getKey() + 1, plan.describe(failure.getKey()), failure.getValue()));
    int failed = tally.failures().size();
    PrintWriter printer = spec.commandLine().getOut();
    printer.print(SweepText.of(plan, sweep));
    printer.printf(
        "%d of %d runs done%s: %s%n",
        tally.total() - failed,
        tally.total(),
        failed == 0 ? "" : ", " + failed + " failed",
        sweep.resultsFile());
    if (failed < tally.total()) {
      preface.storeIn(out);
      printer.println("Report: " + Report.writeInto(out));
    }
    return failed == 0 ? 0 : Main.FAILED;
  }

  private void requireSomethingToSweep() {
    if (varied.isEmpty() && seeds == null) {
      throw new BadInputException("nothing to sweep; give --vary KEY=V1,V2,... or --seeds N");
    }
    if (seeds != null) {
      ClusterOptions.within("--seeds", seeds, Plan.MAX_RUNS);
    }
  }

  private void warnOnce(String warning) {
    if (warned.add(warning)) {
      Terminal.warn(spec.commandLine().getErr(), warning);
    }
  }

  private List<Axis> axes() {
    try {
      return varied.stream().map(Axis::parse).toList();
    } catch (BadInputException e) {
      throw e.at("--vary");
    }
  }

  private String command() {
    return ShellWords.join("arenasim", spec.commandLine().getParseResult().originalArgs());
  }
}
