package io.arenasim.cli.output;

import io.arenasim.experiments.json.JsonText;
import io.arenasim.host.trial.Measurement;
import io.arenasim.host.trial.Spread;
import io.arenasim.host.trial.TrialResult;
import io.arenasim.io.Quantities;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What {@code trial} prints. The first of the results is that of the defaults. */
public record TrialOutput(List<String> command, List<TrialResult> results) {
  private static final int FORMAT = 1;
  private static final List<Figure> FIGURES =
      List.of(
          new Figure("peak RSS", Measurement::peakRssBytes, Quantities::formatBytes),
          new Figure("typical RSS", Measurement::typicalRssBytes, Quantities::formatBytes),
          new Figure("CPU time", Measurement::cpuNs, Quantities::formatNs),
          new Figure("wall time", Measurement::wallNs, Quantities::formatNs));

  private record Figure(
      String title, ToLongFunction<Measurement> value, LongFunction<String> format) {}

  private record Document(int format, List<String> command, int runs, List<Entry> alternatives) {}

  private record Entry(
      String name,
      Map<String, String> environment,
      @Nullable String failure,
      @Nullable Range peakRssBytes,
      @Nullable Range typicalRssBytes,
      @Nullable Range cpuNs,
      @Nullable Range wallNs) {}

  private record Range(long median, long min, long max, List<Long> values) {}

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

  public String json() {
    List<Entry> entries = results.stream().map(TrialOutput::entryOf).toList();
    return JsonText.pretty(new Document(FORMAT, command, results.get(0).runs().size(), entries));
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

  private static Entry entryOf(TrialResult result) {
    return new Entry(
        result.alternative().name(),
        result.alternative().variables(),
        result.failure(),
        rangeOf(result, Measurement::peakRssBytes),
        rangeOf(result, Measurement::typicalRssBytes),
        rangeOf(result, Measurement::cpuNs),
        rangeOf(result, Measurement::wallNs));
  }

  private static @Nullable Range rangeOf(TrialResult result, ToLongFunction<Measurement> figure) {
    Spread spread = result.spreadOf(figure);
    return result.failure() == null
        ? new Range(spread.median(), spread.min(), spread.max(), spread.values())
        : null;
  }
}
