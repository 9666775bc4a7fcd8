package io.arenasim.cli.commands;

import io.arenasim.cli.options.ClusterOptions;
import io.arenasim.cli.options.FamilyOption;
import io.arenasim.cli.options.RunOptions;
import io.arenasim.cli.output.FamilyText;
import io.arenasim.cli.output.OutputFolder;
import io.arenasim.cli.output.Preface;
import io.arenasim.cli.output.ShellWords;
import io.arenasim.cli.output.Terminal;
import io.arenasim.cli.output.TuningText;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.recorded.FamilyTotal;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.experiments.tune.Goal;
import io.arenasim.experiments.tune.Preference;
import io.arenasim.experiments.tune.TuneFolder;
import io.arenasim.experiments.tune.TuneResult;
import io.arenasim.experiments.tune.Tuner;
import io.arenasim.experiments.tune.Tuning;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.report.Report;
import io.arenasim.report.findings.Finding;
import io.arenasim.report.folders.RunFolder;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "tune",
    sortOptions = false,
    description = "Finds the GLIBC_TUNABLES that need the least memory within an allowed slowdown.")
final class TuneCommand implements Runnable {
  private static final Pattern PERCENT =
      Pattern.compile("(\\d{1,15}(?:\\.\\d{0,9})?|\\.\\d{1,9})\\s*%?");

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--goal",
      paramLabel = "GOAL",
      description =
          "The RSS to minimise: peak, typical, final or balanced, which is peak plus typical (default: balanced).")
  private String goal = Goal.BALANCED.toString();

  @Option(
      names = "--max-slowdown",
      paramLabel = "PERCENT",
      description = "How much longer the workload may take (default: 2).")
  private String maxSlowdown = "2";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results (default: a new one in arenasim-out).")
  private @Nullable Path out;

  @Option(names = "--force", description = "Replaces earlier results in the output folder.")
  private boolean isForced;

  @Option(names = "--json", description = "Prints only the result, as a JSON object.")
  private boolean isJson;

  @Mixin private RunOptions run = new RunOptions();
  @Mixin private FamilyOption family = new FamilyOption();
  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> warnings = warning -> Terminal.warn(err, warning);
    Preference preference = new Preference(goal(), maxSlowdownPercent());
    Experiment experiment = family.experiment(run, warnings);
    Tuner tuner = new Tuner(experiment, preference, warnings);
    Path root =
        out == null
            ? OutputFolder.claim(experiment.name())
            : OutputFolder.checked(out, TuneFolder.FILES, isForced);
    try {
      tuneInto(root, tuner);
    } finally {
      if (out == null) {
        OutputFolder.releaseIfEmpty(root);
      }
    }
  }

  private void tuneInto(Path root, Tuner tuner) {
    TuneFolder folder = new TuneFolder(root);
    Tuning tuning = search(tuner, folder);
    Preface preface = Preface.of(tuning.baseline().experiment(), tuning.unchanged().summary());
    preface.print(spec.commandLine(), isJson);
    List<String> arguments = spec.commandLine().getParseResult().originalArgs();
    Optional<FamilyTotal.Change> totals =
        family.change(run, tuning.baseline().overrides(tuning.choice().changes()));
    String command = ShellWords.join("arenasim", arguments);
    String json =
        JsonText.pretty(
            TuneResult.of(tuning, command, TuningText.trialOf(tuning), totals.orElse(null)));
    preface.storeIn(root);
    folder.commit(json);
    Report.writeInto(root);
    if (isJson) {
      spec.commandLine().getOut().print(json);
    } else {
      TuningText text = new TuningText(tuning, spec.commandLine().getOut());
      text.printAdvice(Finding.of(RunFolder.read(folder.baseline())), root);
      totals.map(FamilyText::of).ifPresent(spec.commandLine().getOut()::print);
      text.printTrial();
    }
  }

  private Tuning search(Tuner tuner, TuneFolder folder) {
    try (Runner runner = cluster.open()) {
      Terminal.status().show("searching");
      return tuner.tune(
          runner, folder, runs -> Terminal.status().show("searching: " + runs + " runs done"));
    }
  }

  private Goal goal() {
    try {
      return Names.choose("goal", goal, Goal.values());
    } catch (BadInputException e) {
      throw e.at("--goal");
    }
  }

  private double maxSlowdownPercent() {
    Matcher percent = PERCENT.matcher(maxSlowdown.strip());
    if (!percent.matches()) {
      throw new BadInputException(
          "--max-slowdown: "
              + BadInputException.quote(maxSlowdown)
              + " is not a percentage such as 0, 2 or 7.5");
    }
    return Double.parseDouble(percent.group(1));
  }
}
