package io.arenasim.cli.commands;

import io.arenasim.cli.options.ClusterOptions;
import io.arenasim.cli.options.FamilyOption;
import io.arenasim.cli.options.FoldedOptions;
import io.arenasim.cli.options.RunOptions;
import io.arenasim.cli.options.StreamOption;
import io.arenasim.cli.options.TimelineOptions;
import io.arenasim.cli.output.FamilyText;
import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.OutputFolder;
import io.arenasim.cli.output.Preface;
import io.arenasim.cli.output.RunSummaryText;
import io.arenasim.cli.output.Terminal;
import io.arenasim.cluster.launch.PlacedRun;
import io.arenasim.experiments.failure.Failures;
import io.arenasim.experiments.recorded.FamilyTotal;
import io.arenasim.experiments.results.MetricsOutput;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.ActorPlacement;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.run.TraceEmitter;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.span.Spreading;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.Names;
import io.arenasim.io.NewFolders;
import io.arenasim.report.Report;
import io.arenasim.report.findings.Finding;
import io.arenasim.report.folders.RunFolder;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code arenasim run}. */
@Command(
    name = "run",
    description = "Simulates a workload, its threads overlapping in virtual time.")
final class RunCommand implements Callable<Integer> {
  private static final List<String> FILES =
      Stream.concat(ResultFolder.FILES.stream(), Stream.of(Report.FILE, PlacedRun.FILE)).toList();

  @Mixin private RunOptions options = new RunOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results (default: a new one in arenasim-out).")
  private @Nullable Path out;

  @Option(names = "--json", description = "Prints only the summary, as a JSON object.")
  private boolean printsJson;

  @Option(
      names = "--emit-trace",
      paramLabel = "FILE",
      description = "Writes the calls as a trace, in the order in which they took effect.")
  private @Nullable Path emittedTrace;

  @Option(names = "--force", description = "Replaces earlier results and files.")
  private boolean force;

  @Option(
      names = "--placement",
      paramLabel = "HOW",
      description =
          "With nodes: auto (default) moves threads to them when that pays; spread always deals them out.")
  private String placementName = Spreading.AUTO.toString();

  @Mixin private StreamOption stream = new StreamOption();
  @Mixin private FamilyOption family = new FamilyOption();
  @Mixin private FoldedOptions folded = new FoldedOptions();
  @Mixin private TimelineOptions timeline = new TimelineOptions();
  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  private final List<RunWatcher.Journal> journals = new ArrayList<>();
  private Progress progress = Progress.NONE;
  private @Nullable MetricsOutput liveMetrics;

  @Override
  public Integer call() throws IOException {
    Spreading spreading = Names.choose("placement", placementName, Spreading.values());
    Experiment experiment = family.experiment(options, this::warn);
    Path folder =
        out == null
            ? OutputFolder.claim(experiment.name())
            : OutputFolder.checked(out, FILES, force);
    // The folder may be where the trace is to go, so it must exist first.
    NewFolders created = new NewFolders(folder);
    try (StreamOption closing = stream) {
      folded.check(force, experiment.trace());
      liveMetrics = stream.open(spec.commandLine(), force, otherFiles(experiment));
      PlacedRun placed =
          cluster.execute(
              experiment, spreading, folder, placement -> attempt(experiment, folder, placement));
      if (placed.actors().isEmpty()) {
        Files.deleteIfExists(folder.resolve(PlacedRun.FILE));
      }
      present(experiment, placed, folder);
      folded.write(placed.result().sites(), force, this::warn);
      return 0;
    } finally {
      created.close();
      if (out == null) {
        OutputFolder.releaseIfEmpty(folder);
      }
    }
  }

  private List<Path> otherFiles(Experiment experiment) {
    return Stream.of(
            experiment.trace(), Optional.ofNullable(emittedTrace), timeline.file(), folded.file())
        .flatMap(Optional::stream)
        .toList();
  }

  private void present(Experiment experiment, PlacedRun placed, Path folder) {
    RunResult result = placed.result();
    Preface preface = Preface.of(experiment, result.summary());
    preface.storeIn(folder);
    Report.writeInto(folder);
    Optional<FamilyTotal> total = family.total(options);
    preface.print(spec.commandLine(), printsJson);
    result.warnings().forEach(this::warn);
    PrintWriter printer = spec.commandLine().getOut();
    if (printsJson) {
      printer.print(FamilyText.json(result.summary(), total));
    } else {
      printer.print(RunSummaryText.of(experiment, result, Finding.of(RunFolder.read(folder))));
      total.map(FamilyText::of).ifPresent(printer::print);
      printer.print("Results are in " + folder + "\n");
    }
    placed.describe().forEach((printsJson ? spec.commandLine().getErr() : printer)::println);
  }

  /** One try from scratch; a cluster makes another if it loses a node. */
  private RunResult attempt(Experiment experiment, Path folder, ActorPlacement placement)
      throws IOException {
    journals.clear();
    return timeline.around(
        force, journals::add, this::warn, () -> withTrace(experiment, folder, placement));
  }

  private RunResult withTrace(Experiment experiment, Path folder, ActorPlacement placement)
      throws IOException {
    if (emittedTrace == null) {
      return simulate(experiment, folder, placement);
    }
    List<RunResult> result = new ArrayList<>();
    OutputFile.stream(
        emittedTrace,
        force,
        bytes -> {
          try (TextTraceWriter writer = new TextTraceWriter(bytes)) {
            TraceEmitter emitter = new TraceEmitter(writer);
            emitter.begin(experiment.origin());
            journals.add(emitter);
            result.add(simulate(experiment, folder, placement));
            emitter.finish();
          }
        });
    return result.get(0);
  }

  private RunResult simulate(Experiment experiment, Path folder, ActorPlacement placement) {
    RunWatcher watcher =
        new RunWatcher() {
          @Override
          public void onProgress(Progress now) {
            progress = now;
            placement.share(now);
            if (Terminal.isOnStandardError() && !stream.takesStandardOutput()) {
              Terminal.status().show(now.describe());
            }
          }

          @Override
          public List<Journal> journals() {
            return journals;
          }
        };
    try (LocalSystem local = LocalSystem.start()) {
      return Runs.execute(local.system(), experiment, folder, watcher, placement, liveMetrics);
    } catch (OutOfMemoryError e) {
      throw Failures.explain(e, progress);
    }
  }

  private void warn(String text) {
    Terminal.warn(spec.commandLine().getErr(), text);
  }
}
