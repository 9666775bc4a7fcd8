package io.arenasim.cli.options;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.experiments.inspect.Timeline;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that ask a run for its timeline. */
public final class TimelineOptions {
  private static final String WINDOW = "--timeline-window";

  @Option(
      names = "--timeline",
      paramLabel = "FILE",
      description = "Writes each thread's lock holds, waits and system calls, for Perfetto.")
  private @Nullable Path file;

  @Option(
      names = WINDOW,
      paramLabel = "FROM..TO",
      description =
          "The virtual time that it covers, such as 10ms..12ms (default: from the start).")
  private @Nullable String window;

  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Calls {@code run}, first handing {@code journals} one that writes the timeline, if wanted. */
  public <T> T around(
      boolean force,
      Consumer<RunWatcher.Journal> journals,
      Consumer<String> warnings,
      IOSupplier<T> run)
      throws IOException {
    if (file == null) {
      if (window != null) {
        throw new BadInputException(WINDOW + " needs --timeline FILE");
      }
      return run.get();
    }
    Timeline.Window chosen = chosenWindow();
    List<T> result = new ArrayList<>();
    OutputFile.write(
        file,
        force,
        draft -> {
          try (Timeline timeline = new Timeline(Files.newOutputStream(draft), chosen)) {
            journals.accept(timeline);
            result.add(run.get());
            timeline
                .warning()
                .ifPresent(text -> warnings.accept(text + "; " + WINDOW + " chooses its time"));
          }
        });
    return result.get(0);
  }

  private Timeline.Window chosenWindow() {
    try {
      return window == null ? Timeline.Window.WHOLE_RUN : parse(window);
    } catch (BadInputException e) {
      throw e.at(WINDOW);
    }
  }

  /** Either end may be left out. */
  private static Timeline.Window parse(String text) {
    String[] ends = text.split("\\.\\.", -1);
    if (ends.length != 2) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not FROM..TO, such as 10ms..12ms");
    }
    long fromNs = ends[0].isBlank() ? 0 : Quantities.parseNs(ends[0]);
    long toNs = ends[1].isBlank() ? Long.MAX_VALUE : Quantities.parseNs(ends[1]);
    if (fromNs >= toNs) {
      throw new BadInputException(BadInputException.quote(text) + " does not end after it starts");
    }
    return new Timeline.Window(fromNs, toNs);
  }
}
