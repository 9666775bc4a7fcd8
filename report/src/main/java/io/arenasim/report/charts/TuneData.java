package io.arenasim.report.charts;

import io.arenasim.experiments.results.Json;
import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.JsonFile;
import io.arenasim.report.folders.RunFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the page needs for the result of {@code tune}. */
public final class TuneData {
  public static final String RESULT = "tune.json";
  private static final int MEMORY_POINTS = 400;
  private static final List<String> TRIAL_FIGURES =
      List.of("peak_rss_bytes", "final_rss_bytes", "virtual_ns");

  private TuneData() {}

  public static Map<String, Object> of(Path folder) {
    Fields tuning = JsonFile.read(folder.resolve(RESULT));
    List<Map<String, Object>> candidates = new ArrayList<>();
    for (Fields candidate : tuning.objects("candidates")) {
      candidates.add(trial(candidate));
    }
    if (candidates.isEmpty()) {
      throw tuning.damaged("candidates");
    }
    List<Map<String, Object>> trims = new ArrayList<>();
    for (Fields trim : tuning.objects("trims")) {
      Map<String, Object> trial = trial(trim);
      trial.put("every_ns", trim.count("every_ns"));
      trims.add(trial);
    }
    return Json.object(
        "kind", "tune",
        "command", tuning.text("command"),
        "tunables", tuning.text("tunables"),
        "max_slowdown_percent", tuning.fraction("max_slowdown_percent"),
        "baseline", run(folder.resolve("baseline")),
        "predicted", run(folder.resolve("predicted")),
        "candidates", candidates,
        "trims", trims);
  }

  private static Map<String, Object> run(Path folder) {
    return RunFolder.read(folder).outlineWithMemory(MEMORY_POINTS);
  }

  private static Map<String, Object> trial(Fields fields) {
    Map<String, Object> trial = fields.numbers(TRIAL_FIGURES);
    trial.put("tunables", fields.text("tunables"));
    trial.put("allowed", fields.flag("allowed"));
    return trial;
  }
}
