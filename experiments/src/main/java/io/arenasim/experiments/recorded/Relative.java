package io.arenasim.experiments.recorded;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.RecordedProcess;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** One file of a {@link Family}, and the process that it holds. */
public record Relative(Path file, long fileBytes, RecordedProcess process) {
  /** Empty for a file that holds no recorded process. Only its header is read. */
  static Optional<Relative> read(Path file) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (TraceReader reader = Traces.open(file)) {
      RecordedProcess process = reader.origin().process();
      return process.pid() == 0
          ? Optional.empty()
          : Optional.of(new Relative(file, Files.size(file), process));
    } catch (BadInputException | IOException e) {
      return Optional.empty();
    }
  }

  public String program() {
    return process.shortName();
  }

  /** Such as "nginx (process 12, forked)". */
  String describe() {
    return program() + " (process " + process.pid() + (process.isForked() ? ", forked)" : ")");
  }
}
