package io.arenasim.report.charts;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.tune.Goal;
import io.arenasim.experiments.tune.TuneResult;
import io.arenasim.io.BadInputException;
import io.arenasim.report.folders.RunFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the page needs for the result of {@code tune}. */
public record TuneData(
    String kind,
    String command,
    String tunables,
    double maxSlowdownPercent,
    RunOutline baseline,
    RunOutline predicted,
    List<TuneResult.Tried> candidates,
    List<TuneResult.Tried> trims,
    String goal,
    String line,
    List<String> variables,
    List<String> mallopt,
    List<String> changedCalls,
    TuneResult.@Nullable Tried trim,
    String costs,
    String trial) {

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
        result.trims(),
        Objects.requireNonNullElse(result.goal(), Goal.PEAK).label(),
        lineOf(result),
        result.variables(),
        result.mallopt(),
        result.changedCalls(),
        result.trim(),
        result.costs(),
        result.trial());
  }

  /** Release 0.1.0 stored only the line's value. */
  private static String lineOf(TuneResult result) {
    boolean isChanged = !result.tunables().equals(result.candidates().get(0).tunables());
    return result.line().isEmpty() && isChanged
        ? "GLIBC_TUNABLES=" + result.tunables()
        : result.line();
  }
}
