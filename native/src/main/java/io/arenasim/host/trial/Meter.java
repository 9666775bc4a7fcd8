package io.arenasim.host.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.host.EncodedWords;
import io.arenasim.host.NativeTool;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs one command again and again, watched from outside so that nothing is loaded into it. */
final class Meter implements AutoCloseable {
  private static final int READ_BYTES = 4096;
  private static final String PRELOAD_REFUSED = "from LD_PRELOAD cannot be preloaded";

  private final Path program = NativeTool.executable(Meter.class, "/meter/meter.c");
  private final ScratchFolder scratch = ScratchFolder.create();
  private final Path report = scratch.resolve("report");
  private final Path errors = scratch.resolve("errors");
  private final List<String> words = new ArrayList<>();

  /** With a {@code durationNs} of 0, each run lasts until the command ends. */
  Meter(List<String> command, long durationNs) throws IOException {
    words.add(program.toString());
    words.add(EncodedWords.of(report.toString()));
    words.add(Long.toString(durationNs));
    words.addAll(EncodedWords.ofCommand(command));
  }

  Measurement measure(Alternative alternative) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .redirectInput(Redirect.INHERIT)
            .redirectOutput(Redirect.DISCARD)
            .redirectError(errors.toFile());
    alternative.applyTo(builder.environment());
    Process meter = builder.start();
    try {
      if (meter.waitFor() != 0) {
        throw new FailureException("cannot measure under " + alternative.name() + lastWords());
      }
    } finally {
      meter.destroy();
    }
    // The loader only complains, and then runs the program on glibc's malloc.
    String library = alternative.variables().get(Alternative.PRELOAD);
    if (library != null && errorsFrom(0).contains("'" + library + "' " + PRELOAD_REFUSED)) {
      throw new BadInputException(library + ": not a shared library that this host can load");
    }
    return Measurement.parse(Files.readAllLines(report));
  }

  /** A colon and the last line of the last run's standard error, or nothing. */
  String lastWords() throws IOException {
    return errorsFrom(Math.max(0, Files.size(errors) - READ_BYTES))
        .strip()
        .lines()
        .reduce((earlier, later) -> later)
        .map(line -> ": " + BadInputException.quote(line))
        .orElse("");
  }

  private String errorsFrom(long offset) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(errors.toFile(), "r")) {
      byte[] bytes = new byte[READ_BYTES];
      file.seek(offset);
      return new String(bytes, 0, Math.max(0, file.read(bytes)), UTF_8);
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
