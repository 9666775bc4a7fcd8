package io.arenasim.report.folders;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.results.MetricsRow;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunDetails;
import io.arenasim.experiments.results.Summary;
import io.arenasim.io.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The files of one run. */
public record RunFolder(Path path, RunSettings settings, Summary summary, RunDetails details) {
  public static RunFolder read(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          folder + (Files.exists(folder) ? ": not a folder" : ": no such folder"));
    }
    if (Files.notExists(folder.resolve(ResultFolder.SUMMARY))) {
      throw new BadInputException(
          folder + ": holds no results (no summary.json, sweep.json or tune.json)");
    }
    Summary summary = JsonInput.read(folder.resolve(ResultFolder.SUMMARY), Summary.class);
    return new RunFolder(
        folder,
        RunSettings.read(folder.resolve(ResultFolder.RUN_CONF)),
        summary,
        JsonInput.read(folder.resolve(ResultFolder.DETAILS), RunDetails.class));
  }

  public long endNs() {
    return details.end().atNs();
  }

  /** Streams the rows of the metrics, and refuses a log that stops short. */
  public void readMetrics(Consumer<MetricsRow> reader) {
    Path file = path.resolve(ResultFolder.METRICS);
    AtomicLong lastNs = new AtomicLong(-1);
    JsonInput.forEach(
        file,
        MetricsRow.class,
        row -> {
          if (row instanceof MetricsRow.ProcessSampled process) {
            lastNs.set(process.state().atNs());
          }
          reader.accept(row);
        });
    if (lastNs.get() != endNs()) {
      throw new BadInputException(file + ": damaged: it does not end where the run did");
    }
  }
}
