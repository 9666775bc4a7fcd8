package io.arenasim.report.charts;

import io.arenasim.experiments.sweep.Plan;
import io.arenasim.io.BadInputException;
import io.arenasim.report.folders.RunFolder;
import io.arenasim.report.folders.SweepPoint;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How the arena count grew in one run of a sweep.
 *
 * @param at for each varied key, the index of the run's value
 * @param steps the time of a creation, and the count after it
 */
public record ArenaGrowth(List<Integer> at, List<long[]> steps, long endNs) {
  private static final int MAX_RUNS = 8;

  /** For the first seed of a few combinations, spread from the most arenas to the fewest. */
  static List<ArenaGrowth> ofSome(
      Path sweep, List<SweepPoint> points, List<SweepData.Varied> axes, int seeds) {
    List<SweepPoint> ranked =
        points.stream()
            .sorted(Comparator.comparingLong(point -> -point.median(SweepPoint.ARENAS)))
            .toList();
    int count = Math.min(MAX_RUNS, ranked.size());
    return IntStream.range(0, count)
        .mapToObj(i -> ranked.get(i * (ranked.size() - 1) / Math.max(1, count - 1)).place())
        .flatMap(at -> read(at, Plan.folderOf(sweep, combination(at, axes) * seeds)).stream())
        .toList();
  }

  private static int combination(List<Integer> at, List<SweepData.Varied> axes) {
    int number = 0;
    for (int axis = 0; axis < axes.size(); axis++) {
      number = number * axes.get(axis).values().size() + at.get(axis);
    }
    return number;
  }

  private static Optional<ArenaGrowth> read(List<Integer> at, Path folder) {
    try {
      RunFolder run = RunFolder.read(folder);
      ArenaCreations creations = new ArenaCreations(run.summary().arenas());
      run.readMetrics(creations);
      List<long[]> steps =
          creations.list().stream()
              .map(made -> new long[] {made.atNs(), made.arena() + 1})
              .toList();
      return Optional.of(new ArenaGrowth(at, steps, run.endNs()));
    } catch (BadInputException e) {
      // The rest of the report needs only the table, so a sweep's runs may have been deleted.
      return Optional.empty();
    }
  }
}
