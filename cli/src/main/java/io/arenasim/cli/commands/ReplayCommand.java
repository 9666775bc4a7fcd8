package io.arenasim.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.cli.options.SetupOptions;
import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.Terminal;
import io.arenasim.experiments.inspect.Explainer;
import io.arenasim.experiments.inspect.MallocInfo;
import io.arenasim.experiments.inspect.MallocStats;
import io.arenasim.experiments.replay.Replay;
import io.arenasim.experiments.replay.Session;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.io.BadInputException;
import io.arenasim.io.HeldOutput;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code arenasim replay}. */
@Command(
    name = "replay",
    description = "Plays a trace in file order and prints where each block lands.")
final class ReplayCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "TRACE", description = "A trace or a recording.")
  private Path trace = Path.of("");

  @Option(
      names = "--explain",
      description = "Adds, as comments, the path that each call took and its system calls.")
  private boolean explains;

  @Option(
      names = "--malloc-stats",
      paramLabel = "FILE",
      description = "Writes what glibc's malloc_stats would print at the end.")
  private @Nullable Path mallocStats;

  @Option(
      names = "--malloc-info",
      paramLabel = "FILE",
      description = "Writes what glibc's malloc_info would write at the end.")
  private @Nullable Path mallocInfo;

  @Option(names = "--force", description = "Replaces files that are already there.")
  private boolean force;

  @Mixin private SetupOptions options = new SetupOptions();

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Consumer<String> warnings = text -> Terminal.warn(spec.commandLine().getErr(), text);
    requireWritableFiles();
    try (TraceReader reader = Traces.open(trace)) {
      Setup setup = setupFor(reader.origin(), warnings);
      try (LocalSystem local = LocalSystem.start();
          Session session = new Session(local.system(), setup)) {
        HeldOutput.print(
            spec.commandLine().getOut(),
            listing -> {
              list(reader, session, listing);
              reader.warnings().forEach(warnings);
            });
        write(mallocStats, () -> MallocStats.of(session.inspector()));
        write(mallocInfo, () -> MallocInfo.of(session.inspector(), setup));
      }
    }
    return 0;
  }

  /** A listing is that of the real replayer, which refuses huge pages, unless the user asks. */
  private Setup setupFor(TraceOrigin origin, Consumer<String> warnings) {
    Setup setup = options.setup(origin, warnings);
    if (!setup.getsHugePages() || options.overrides().containsKey("thp")) {
      return setup;
    }
    warnings.accept(
        "rss= leaves huge pages out, as the real replayer does; add --thp "
            + setup.platform().hugePageMode()
            + " to count them");
    return setup.on(setup.platform().withoutHugePages());
  }

  private void requireWritableFiles() {
    List<Path> taken = new ArrayList<>(List.of(trace.toAbsolutePath().normalize()));
    for (Path file : Stream.of(mallocStats, mallocInfo).filter(Objects::nonNull).toList()) {
      if (!OutputFile.isStream(file) && taken.contains(file.toAbsolutePath().normalize())) {
        throw new BadInputException(file + ": is named twice; each output needs a file of its own");
      }
      taken.add(file.toAbsolutePath().normalize());
      OutputFile.requireWritable(file, force);
    }
  }

  private void list(TraceReader reader, Session session, OutputStream listing) throws IOException {
    try (Writer out = new OutputStreamWriter(listing, UTF_8)) {
      Replay.Commentator commentator =
          explains ? new Explainer(session) : Replay.Commentator.SILENT;
      Replay.list(reader, session, out, commentator);
    }
  }

  private void write(@Nullable Path file, Supplier<String> text) throws IOException {
    if (file != null) {
      OutputFile.write(file, force, draft -> Files.writeString(draft, text.get()));
    }
  }
}
