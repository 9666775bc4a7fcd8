package io.arenasim.report.charts;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.sweep.Manifest;
import io.arenasim.io.Texts;
import io.arenasim.report.folders.SweepPoint;
import io.arenasim.report.folders.SweepTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** What the page needs for a sweep. */
public record SweepData(
    @Stored.Inline SweepTable.Progress progress,
    String kind,
    String command,
    long runs,
    int seeds,
    List<Varied> axes,
    int combinations,
    List<SweepPoint.Figures> points,
    List<ArenaGrowth> growth) {
  public static final String MANIFEST = "sweep.json";
  private static final String RESULTS = "results.csv";
  private static final int MAX_POINTS = 3000;
  private static final int MAX_VALUE_CHARS = 200;

  /** A key that the sweep varies. */
  record Varied(String key, List<String> values) {}

  public static SweepData of(Path folder) {
    Manifest manifest = JsonInput.read(folder.resolve(MANIFEST), Manifest.class);
    Map<String, List<String>> varied = variedIn(manifest);
    SweepTable table = new SweepTable(folder.resolve(RESULTS), varied);
    List<SweepPoint> points = table.points();
    SweepPoint.markFront(points);

    List<Varied> axes = new ArrayList<>();
    varied.forEach((key, values) -> axes.add(new Varied(key, clipped(values))));
    int seeds = manifest.varied().isEmpty() ? 1 : manifest.seeds().size();
    return new SweepData(
        table.progress(),
        "sweep",
        manifest.command(),
        manifest.runs(),
        seeds,
        axes,
        points.size(),
        thinned(points).stream().map(SweepPoint::figures).toList(),
        ArenaGrowth.ofSome(folder, points, axes, seeds));
  }

  /** A sweep that varies nothing else is drawn against its seeds. */
  private static Map<String, List<String>> variedIn(Manifest manifest) {
    return manifest.varied().isEmpty()
        ? Map.of("seed", manifest.seeds().stream().map(String::valueOf).toList())
        : manifest.varied();
  }

  private static List<String> clipped(List<String> values) {
    return values.stream().map(value -> Texts.clip(value, MAX_VALUE_CHARS)).toList();
  }

  /** The Pareto front and a random sample of the rest; a stride would skip whole values. */
  private static List<SweepPoint> thinned(List<SweepPoint> points) {
    List<SweepPoint> ranked = new ArrayList<>(points);
    Collections.shuffle(ranked, new Random(1));
    ranked.sort(Comparator.comparing(point -> !point.isOnFront()));
    Set<SweepPoint> kept = new HashSet<>(ranked.subList(0, Math.min(MAX_POINTS, ranked.size())));
    return points.stream().filter(kept::contains).toList();
  }
}
