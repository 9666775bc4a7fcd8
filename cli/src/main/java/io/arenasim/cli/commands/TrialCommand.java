package io.arenasim.cli.commands;

import io.arenasim.cli.Main;
import io.arenasim.cli.output.Terminal;
import io.arenasim.cli.output.TrialOutput;
import io.arenasim.host.trial.Alternative;
import io.arenasim.host.trial.Trial;
import io.arenasim.host.trial.TrialResult;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "trial",
    sortOptions = false,
    description = "Really runs a program under the defaults and each alternative, and compares.",
    footer = "%nExample: arenasim trial --tunables MALLOC_ARENA_MAX=2 --preload jemalloc -- ./app",
    showEndOfOptionsDelimiterInUsageHelp = true)
@SuppressWarnings("NullAway.Init") // Injected by picocli.
final class TrialCommand implements Callable<Integer> {
  private static final int MOST_RUNS = 1000;
  private static final long SHORTEST_DURATION_NS = 1_000_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--tunables",
      paramLabel = "STRING",
      description = "An alternative: GLIBC_TUNABLES or MALLOC_* settings. May be repeated.")
  private List<String> tunables = new ArrayList<>();

  @Option(
      names = "--preload",
      paramLabel = "LIBRARY",
      description = "An alternative: jemalloc, tcmalloc, mimalloc or a path. May be repeated.")
  private List<String> libraries = new ArrayList<>();

  @Option(names = "--runs", paramLabel = "N", description = "Runs of each (default: 5).")
  private String runs = "5";

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stops each run after this time, for a program that does not end.")
  private @Nullable String duration;

  @Option(names = "--json", description = "Prints only the result, as a JSON object.")
  private boolean isJson;

  @Parameters(
      arity = "1..*",
      parameterConsumer = RecordCommand.AllTheRest.class,
      paramLabel = "COMMAND",
      description = "A program and its arguments.")
  private List<String> command;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> warnings = warning -> Terminal.warn(err, warning);
    long rounds =
        reading("--runs", () -> Quantities.within(Quantities.parseCount(runs), 1, MOST_RUNS));
    long durationNs = reading("--duration", this::durationNs);
    Trial trial = new Trial(command, alternatives(warnings), warnings);
    List<TrialResult> results = trial.run((int) rounds, durationNs, Terminal.status()::show);
    TrialOutput output = new TrialOutput(command, results);
    spec.commandLine().getOut().print(isJson ? output.json() : output.table());
    return results.stream().allMatch(result -> result.failure() == null) ? 0 : Main.FAILED;
  }

  private List<Alternative> alternatives(Consumer<String> warnings) {
    List<Alternative> all = new ArrayList<>();
    tunables.forEach(
        text -> all.add(reading("--tunables", () -> Alternative.tuned(text, warnings))));
    libraries.forEach(name -> all.add(reading("--preload", () -> Alternative.preloading(name))));
    return all;
  }

  private long durationNs() {
    if (duration == null) {
      return 0;
    }
    long ns = Quantities.parseDurationNs(duration);
    if (ns < SHORTEST_DURATION_NS) {
      throw new BadInputException("must be 1ms or more");
    }
    return ns;
  }

  private static <T> T reading(String option, Supplier<T> value) {
    try {
      return value.get();
    } catch (BadInputException e) {
      throw e.at(option);
    }
  }
}
