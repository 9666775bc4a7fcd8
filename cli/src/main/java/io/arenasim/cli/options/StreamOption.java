package io.arenasim.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.StandardOutput;
import io.arenasim.experiments.results.MetricsOutput;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.output.WriterOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option that passes on a run's metrics while it goes on. */
public final class StreamOption implements AutoCloseable {
  private static final List<String> STANDARD_OUTPUT = List.of("-", "/dev/stdout", "/dev/fd/1");

  @Option(
      names = "--stream",
      paramLabel = "FILE",
      description =
          "Writes the lines of metrics.jsonl as they are made; - is standard output, and then the summary goes to standard error.")
  private @Nullable Path file;

  private @Nullable StandardOutput destination;

  /** Whether the lines go to standard output, which must then hold nothing else. */
  public boolean takesStandardOutput() {
    return isStandardOutput(file);
  }

  /**
   * Opens the file in place, so that it can be followed and stays however the run ends. If it is
   * standard output, what {@code command} prints from now on goes to standard error.
   *
   * @param others the run's trace and its other outputs
   * @return null if the option was not given
   */
  public @Nullable MetricsOutput open(CommandLine command, boolean force, List<Path> others)
      throws IOException {
    if (file == null) {
      return null;
    }
    for (Path other : others) {
      if (isStandardOutput(file) ? isStandardOutput(other) : isSame(file, other)) {
        throw new BadInputException(other + ": is named twice; --stream needs a file of its own");
      }
    }
    PrintWriter out = command.getOut();
    if (takesStandardOutput()) {
      command.setOut(command.getErr());
    }
    // A reader that goes away, or a full disk, must not cost the run its results.
    destination =
        new StandardOutput(
            takesStandardOutput()
                ? WriterOutputStream.builder().setWriter(out).setCharset(UTF_8).get()
                : openFile(file, force));
    return MetricsOutput.live(destination);
  }

  /** Fails if any line was lost. */
  @Override
  public void close() throws IOException {
    if (destination != null && !takesStandardOutput()) {
      destination.close();
      Optional<String> loss = destination.loss();
      if (loss.isPresent()) {
        throw new FailureException("cannot write " + file + ": " + loss.get());
      }
    }
  }

  private static OutputStream openFile(Path file, boolean force) {
    // An empty file loses nothing, and may have been made for 'tail -f' to wait on.
    OutputFile.requireWritable(file, force || file.toFile().length() == 0);
    try {
      return OutputFile.isStream(file)
          ? Files.newOutputStream(file, StandardOpenOption.APPEND)
          : Files.newOutputStream(file);
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  private static boolean isStandardOutput(@Nullable Path file) {
    return file != null && STANDARD_OUTPUT.contains(file.toString());
  }

  private static boolean isSame(Path file, Path other) throws IOException {
    return (Files.exists(file) && Files.exists(other))
        ? Files.isSameFile(file, other)
        : file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }
}
