package io.arenasim.report.charts;

import io.arenasim.experiments.results.Json;
import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.JsonFile;
import io.arenasim.report.folders.SweepPoint;
import io.arenasim.report.folders.SweepTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** What the page needs for a sweep. */
public final class SweepData {
  public static final String MANIFEST = "sweep.json";
  private static final String RESULTS = "results.csv";
  private static final int MAX_POINTS = 3000;
  private static final int MAX_VALUE_CHARS = 200;

  private SweepData() {}

  public static Map<String, Object> of(Path folder) {
    Fields manifest = JsonFile.read(folder.resolve(MANIFEST));
    Map<String, List<String>> varied = variedIn(manifest);
    boolean variesOnlySeeds = manifest.object("varied").keys().isEmpty();
    SweepTable table = new SweepTable(folder.resolve(RESULTS), varied);
    List<SweepPoint> points = table.points();
    SweepPoint.markFront(points);

    List<Map<String, Object>> axes = new ArrayList<>();
    varied.forEach((key, values) -> axes.add(Json.object("key", key, "values", clipped(values))));
    Map<String, Object> data = table.tally();
    data.put("kind", "sweep");
    data.put("command", manifest.text("command"));
    data.put("runs", manifest.count("runs"));
    data.put("seeds", variesOnlySeeds ? 1 : manifest.list("seeds", Long.class).size());
    data.put("axes", axes);
    data.put("combinations", points.size());
    data.put("points", thinned(points).stream().map(SweepPoint::toJson).toList());
    return data;
  }

  /** A sweep that varies nothing else is drawn against its seeds. */
  private static Map<String, List<String>> variedIn(Fields manifest) {
    Map<String, List<String>> varied = new LinkedHashMap<>();
    Fields axes = manifest.object("varied");
    axes.keys().forEach(key -> varied.put(key, axes.list(key, String.class)));
    if (varied.isEmpty()) {
      varied.put("seed", manifest.list("seeds", Long.class).stream().map(String::valueOf).toList());
    }
    return varied;
  }

  private static List<String> clipped(List<String> values) {
    return values.stream().map(value -> Fields.clip(value, MAX_VALUE_CHARS)).toList();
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
