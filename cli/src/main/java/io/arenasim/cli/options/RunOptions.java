package io.arenasim.cli.options;

import io.arenasim.experiments.spec.Experiment;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The workload and the options that make it one experiment. */
public final class RunOptions {
  @Parameters(
      index = "0",
      paramLabel = "WORKLOAD",
      description = "A preset (see 'arenasim workloads'), an experiment file or a trace.")
  private String workload = "";

  @Option(names = "--threads", paramLabel = "N", description = "Worker threads, beside main.")
  private @Nullable String threads;

  @Option(names = "--calls", paramLabel = "N", description = "Allocator calls, over all threads.")
  private @Nullable String calls;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes every random choice (default: 1).")
  private @Nullable String seed;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description = "Virtual time between rows of metrics, such as 1ms (default: automatic).")
  private @Nullable String interval;

  @Mixin private SetupOptions setup = new SetupOptions();

  public Experiment experiment(Consumer<String> warnings) {
    return Experiment.resolve(workload, overrides(), warnings);
  }

  /** The same experiment, on another recording. */
  Experiment experimentOn(Path trace, Consumer<String> warnings) {
    return Experiment.resolveOn(trace, workload, overrides(), warnings);
  }

  private Map<String, String> overrides() {
    Map<String, String> given = setup.overrides();
    SetupOptions.put(given, "threads", threads);
    SetupOptions.put(given, "calls", calls);
    SetupOptions.put(given, "seed", seed);
    SetupOptions.put(given, "interval", interval);
    return given;
  }
}
