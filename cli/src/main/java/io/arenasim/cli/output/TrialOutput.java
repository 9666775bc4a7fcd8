package io.arenasim.cli.output;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.host.trial.Measurement;
import io.arenasim.host.trial.Spread;
import io.arenasim.host.trial.TrialResult;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/** What {@code trial} prints. The first of the results is that of the defaults. */
public record TrialOutput(List<String> command, List<TrialResult> results) {
  private static final int FORMAT = 1;
  private static final List<Figure> FIGURES =
      List.of(
          new Figure(
              "peak RSS", "peak_rss_bytes", Measurement::peakRssBytes, Quantities::formatBytes),
          new Figure(
              "typical RSS",
              "typical_rss_bytes",
              Measurement::typicalRssBytes,
              Quantities::formatBytes),
          new Figure("CPU time", "cpu_ns", Measurement::cpuNs, Quantities::formatNs),
          new Figure("wall time", "wall_ns", Measurement::wallNs, Quantities::formatNs));

  private record Figure(
      String title, String key, ToLongFunction<Measurement> value, LongFunction<String> format) {}

  public String table() {
    int runs = results.get(0).runs().size();
    StringBuilder text = new StringBuilder(row("", Figure::title));
    results.forEach(result -> text.append('\n').append(rowsOf(result)));
    text.append(
        runs == 1
            ? "\nOne run of each shows no spread, so any change may be chance.\n"
            : "\nThe spread is half the range of " + runs + " runs.");
    if (runs > 1) {
      text.append(results.size() > 1 ? " A change marked ~ is within the spread.\n" : "\n");
    }
    return text.toString();
  }

  public String json() throws IOException {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT);
    json.put("command", command);
    json.put("runs", results.get(0).runs().size());
    json.put("alternatives", results.stream().map(TrialOutput::jsonOf).toList());
    return JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT).asString(json) + "\n";
  }

  private String rowsOf(TrialResult result) {
    String title = result.alternative().name() + "\n";
    if (result.failure() != null) {
      return title + "  " + result.failure() + "\n";
    }
    Function<Figure, Spread> spreads = figure -> result.spreadOf(figure.value());
    String rows = row("  median", figure -> figure.format().apply(spreads.apply(figure).median()));
    if (result.runs().size() > 1) {
      rows += row("  spread", figure -> halfRange(spreads.apply(figure)));
    }
    TrialResult defaults = results.get(0);
    if (!result.equals(defaults)) {
      rows +=
          row(
              "  change",
              figure -> change(spreads.apply(figure), defaults.spreadOf(figure.value())));
    }
    return title + rows;
  }

  private static String row(String label, Function<Figure, String> cell) {
    StringBuilder row = new StringBuilder(String.format(Locale.ROOT, "%-8s", label));
    FIGURES.forEach(figure -> row.append(String.format(Locale.ROOT, "%14s", cell.apply(figure))));
    return row.append('\n').toString();
  }

  private static String halfRange(Spread spread) {
    return String.format(
        Locale.ROOT, "%.1f%%", percent(spread.max() - spread.min(), 2 * spread.median()));
  }

  private static String change(Spread spread, Spread defaults) {
    double percent = percent(spread.median() - defaults.median(), defaults.median());
    boolean isDoubtful = spread.values().size() > 1 && !spread.isApartFrom(defaults);
    return String.format(Locale.ROOT, "%s%+.1f%%", isDoubtful ? "~ " : "", percent);
  }

  /** Rounded, so that a tiny gain does not show as -0.0%. */
  private static double percent(long part, long whole) {
    return (double) Math.round(1000.0 * (double) part / (double) Math.max(1, whole)) / 10;
  }

  private static Map<String, Object> jsonOf(TrialResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", result.alternative().name());
    json.put("environment", result.alternative().variables());
    if (result.failure() != null) {
      json.put("failure", result.failure());
      return json;
    }
    for (Figure figure : FIGURES) {
      Spread spread = result.spreadOf(figure.value());
      Map<String, Object> values = new LinkedHashMap<>();
      values.put("median", spread.median());
      values.put("min", spread.min());
      values.put("max", spread.max());
      values.put("values", spread.values());
      json.put(figure.key(), values);
    }
    return json;
  }
}
