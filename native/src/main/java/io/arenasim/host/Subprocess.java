package io.arenasim.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.FailureException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A helper program that has run to its end, with what it printed. */
public record Subprocess(int status, String output) {
  /**
   * Runs it with no input. The output is standard error and, unless redirected, standard output.
   */
  public static Subprocess run(ProcessBuilder builder) {
    boolean capturesOutput = builder.redirectOutput().equals(ProcessBuilder.Redirect.PIPE);
    try {
      Process process = builder.redirectErrorStream(capturesOutput).start();
      try {
        process.getOutputStream().close();
        InputStream printed = capturesOutput ? process.getInputStream() : process.getErrorStream();
        String output = new String(printed.readAllBytes(), UTF_8).strip();
        return new Subprocess(process.waitFor(), output);
      } finally {
        process.destroy();
      }
    } catch (IOException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("interrupted while running " + builder.command().get(0), e);
    }
  }

  /** The file that a shell would run for {@code name}. */
  public static Optional<Path> find(String name) {
    String folders = Objects.requireNonNullElse(System.getenv("PATH"), "/usr/bin:/bin");
    Stream<Path> candidates =
        name.contains("/")
            ? Stream.of(Path.of(name))
            : Arrays.stream(folders.split(File.pathSeparator, -1)).map(at -> Path.of(at, name));
    return candidates.filter(Files::isRegularFile).filter(Files::isExecutable).findFirst();
  }

  /** The line that best says why it failed. */
  public String complaint() {
    return output
        .lines()
        .filter(line -> line.contains("error"))
        .findFirst()
        .or(() -> output.lines().findFirst())
        .orElse("exit status " + status);
  }
}
