package io.arenasim.report.charts;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.tune.TuneResult;
import io.arenasim.io.BadInputException;
import io.arenasim.report.folders.RunFolder;
import java.nio.file.Path;
import java.util.List;

/** What the page needs for the result of {@code tune}. */
public record TuneData(
    String kind,
    String command,
    String tunables,
    double maxSlowdownPercent,
    RunOutline baseline,
    RunOutline predicted,
    List<TuneResult.Tried> candidates,
    List<TuneResult.Tried> trims) {

  public static final String RESULT = "tune.json";
  private static final int MEMORY_POINTS = 400;

  public static TuneData of(Path folder) {
    Path file = folder.resolve(RESULT);
    TuneResult result = JsonInput.read(file, TuneResult.class);
    if (result.candidates().isEmpty()) {
      throw new BadInputException(file + ": damaged: it lists no candidates");
    }
    return new TuneData(
        "tune",
        result.command(),
        result.tunables(),
        result.maxSlowdownPercent(),
        RunOutline.of(RunFolder.read(folder.resolve("baseline")), MEMORY_POINTS),
        RunOutline.of(RunFolder.read(folder.resolve("predicted")), MEMORY_POINTS),
        result.candidates(),
        result.trims());
  }
}
