package io.arenasim.report.folders;

import io.arenasim.experiments.results.Json;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.io.BadInputException;
import io.arenasim.report.charts.MemorySeries;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The files of one run. */
public record RunFolder(Path path, RunSettings settings, Fields summary, Fields details) {
  /** The summary's numbers that reports show. */
  static final List<String> FIGURES =
      List.of(
          "calls",
          "virtual_ns",
          "arenas",
          "lock_acquisitions",
          "lock_contended",
          "lock_wait_ns",
          "peak_live_bytes",
          "final_live_bytes",
          "peak_rss_bytes",
          "final_rss_bytes",
          "system_calls",
          "page_faults",
          "failed_calls");

  public static RunFolder read(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          folder + (Files.exists(folder) ? ": not a folder" : ": no such folder"));
    }
    if (Files.notExists(folder.resolve(ResultFolder.SUMMARY))) {
      throw new BadInputException(
          folder + ": holds no results (no summary.json, sweep.json or tune.json)");
    }
    Fields summary = JsonFile.read(folder.resolve(ResultFolder.SUMMARY));
    return new RunFolder(
        folder,
        RunSettings.read(folder.resolve(ResultFolder.RUN_CONF)),
        summary,
        JsonFile.read(folder.resolve(ResultFolder.DETAILS)));
  }

  /** What every kind of report shows of a run. */
  public Map<String, Object> outline() {
    return Json.object(
        "folder", path.toString(),
        "settings", settings.values(),
        "figures", summary.numbers(FIGURES),
        "outcome", summary.text("outcome"),
        "cause", summary.text("main_cause"),
        "peak", details.object("peak").numbers(MemorySeries.KEYS),
        "end", details.object("end").numbers(MemorySeries.KEYS));
  }

  /** The outline, with memory over time in about this many points. */
  public Map<String, Object> outlineWithMemory(int points) {
    MemorySeries memory = new MemorySeries(endNs(), points);
    readMetrics(memory);
    Map<String, Object> outline = outline();
    outline.put("memory", memory.columns());
    return outline;
  }

  public long endNs() {
    return details.object("end").count("t_ns");
  }

  /** Shows each row of the metrics to each reader, and refuses a log that stops short. */
  public void readMetrics(MetricsReader... readers) {
    Path file = path.resolve(ResultFolder.METRICS);
    long lastNs = -1;
    try (JsonFile log = new JsonFile(file)) {
      for (Fields row = log.first(); row != null; row = log.next()) {
        String type = row.text("type");
        lastNs = type.equals("process") ? row.count("t_ns") : lastNs;
        for (MetricsReader reader : readers) {
          reader.read(type, row);
        }
      }
    }
    if (lastNs != endNs()) {
      throw new BadInputException(file + ": damaged: it does not end where the run did");
    }
  }
}
