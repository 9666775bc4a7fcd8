package io.arenasim.cluster.launch;

import io.arenasim.io.FailureException;
import io.arenasim.io.PipeCopies;
import io.arenasim.io.ScratchFolder;
import io.arenasim.traces.Call;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A node gets one file for a trace, but a forked process's recording needs its parent's too. */
final class SelfContainedTrace {
  private SelfContainedTrace() {}

  /** The file to send: the trace, or a text copy with all of it that lasts until the JVM ends. */
  static Path of(Path trace) {
    try (TraceReader reader = Traces.open(trace)) {
      return reader.origin().process().isForked() ? copy(reader) : PipeCopies.readable(trace);
    } catch (IOException | UncheckedIOException e) {
      throw new FailureException("cannot copy " + trace + ": " + e.getMessage(), e);
    }
  }

  private static Path copy(TraceReader reader) throws IOException {
    Path copy = ScratchFolder.create().resolve("trace");
    try (TextTraceWriter writer = new TextTraceWriter(Files.newOutputStream(copy))) {
      writer.header(reader.origin());
      for (Call call = new Call(); reader.nextEvent(call); ) {
        writer.write(call);
      }
      writer.stacks(reader.stacks());
    }
    return copy;
  }
}
