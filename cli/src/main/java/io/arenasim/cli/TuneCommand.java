package io.arenasim.cli;

import io.arenasim.engine.input.BadInputException;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.experiments.tune.TuneFolder;
import io.arenasim.experiments.tune.Tuner;
import io.arenasim.experiments.tune.Tuning;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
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

  @Spec private CommandSpec spec;

  @Option(
      names = "--max-slowdown",
      paramLabel = "PERCENT",
      description = "How much longer the workload may take (default: 2).")
  private String maxSlowdown = "2";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write tune.json, a report, and the baseline's and the choice's runs here.")
  private @Nullable Path out;

  @Option(names = "--force", description = "Replace earlier results in the output folder.")
  private boolean isForced;

  @Option(names = "--json", description = "Print only the JSON object.")
  private boolean isJson;

  @Mixin private RunOptions run;
  @Mixin private ClusterOptions cluster;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> warnings = warning -> err.println("arenasim: warning: " + warning);
    double percent = maxSlowdownPercent();
    TuneFolder folder = out == null ? null : new TuneFolder(out, isForced);
    Tuning tuning = search(new Tuner(run.experiment(warnings), percent, warnings), folder, err);

    List<String> arguments = spec.commandLine().getParseResult().originalArgs();
    String json = tuning.toJson(ShellWords.join("arenasim", arguments));
    if (folder != null) {
      folder.commit(json);
    }
    if (isJson) {
      spec.commandLine().getOut().print(json);
    } else {
      TuningText.print(tuning, spec.commandLine().getOut());
    }
  }

  private Tuning search(Tuner tuner, @Nullable TuneFolder folder, PrintWriter err) {
    boolean isTerminal = System.console() != null;
    try (Runner runner = cluster.open()) {
      return tuner.tune(
          runner,
          folder,
          runs -> {
            if (isTerminal) {
              err.printf("\rsearching: %d runs done", runs);
            }
          });
    } finally {
      if (isTerminal) {
        err.printf("\r\033[K");
      }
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
