package io.arenasim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.experiments.run.Replay;
import io.arenasim.workloads.trace.TraceReader;
import io.arenasim.workloads.trace.Traces;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.commons.io.output.DeferredFileOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code arenasim replay}. */
@Command(
    name = "replay",
    description = "Plays a trace in file order and prints where each block lands.")
final class ReplayCommand implements Callable<Integer> {
  private static final int IN_MEMORY_BYTES = 1 << 20;

  @Parameters(index = "0", paramLabel = "TRACE", description = "A trace or a recording.")
  private Path trace = Path.of("");

  @Mixin private SetupOptions options = new SetupOptions();

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Consumer<String> warnings =
        text -> spec.commandLine().getErr().println("arenasim: warning: " + text);
    // The listing is held back until the whole trace has been read, so bad input prints none of it.
    DeferredFileOutputStream listing =
        DeferredFileOutputStream.builder()
            .setThreshold(IN_MEMORY_BYTES)
            .setPrefix("arenasim-")
            .get();
    try (TraceReader reader = Traces.open(trace)) {
      try (Writer out = new OutputStreamWriter(listing, UTF_8)) {
        Replay.list(reader, options.setup(reader.origin(), warnings), out);
      }
      reader.warnings().forEach(warnings);
      try (Reader in = new InputStreamReader(listing.toInputStream(), UTF_8)) {
        in.transferTo(spec.commandLine().getOut());
      }
    } finally {
      if (listing.getPath() != null) {
        Files.deleteIfExists(listing.getPath());
      }
    }
    return 0;
  }
}
