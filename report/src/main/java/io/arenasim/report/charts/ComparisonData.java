package io.arenasim.report.charts;

import io.arenasim.io.BadInputException;
import io.arenasim.report.folders.RunFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What the page needs to set runs side by side. */
public record ComparisonData(String kind, List<RunOutline> runs) {
  private static final int MAX_RUNS = 100;
  private static final int MEMORY_POINTS = 150;

  public static ComparisonData of(List<Path> folders) {
    if (folders.size() > MAX_RUNS) {
      throw new BadInputException(
          "at most " + MAX_RUNS + " runs can be compared; a sweep's own report shows more");
    }
    List<RunOutline> runs = new ArrayList<>();
    for (Path folder : folders) {
      refuseIfHolds(folder, SweepData.MANIFEST, "runs/0001");
      refuseIfHolds(folder, TuneData.RESULT, "baseline");
      runs.add(RunOutline.of(RunFolder.read(folder), MEMORY_POINTS));
    }
    return new ComparisonData("comparison", runs);
  }

  private static void refuseIfHolds(Path folder, String file, String run) {
    if (Files.exists(folder.resolve(file))) {
      throw new BadInputException(
          folder + ": only single runs can be compared, such as " + folder.resolve(run));
    }
  }
}
