package io.arenasim.cli.output;

import io.arenasim.experiments.sweep.Plan;
import io.arenasim.experiments.sweep.Sweep;
import io.arenasim.io.Quantities;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The head of a sweep's results, for the terminal. */
public final class SweepText {
  private static final int ROWS_SHOWN = 40;

  private record Column(String title, String key, LongFunction<String> format) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column("time", "virtual_ns", Quantities::formatNs),
          new Column("lock wait", "lock_wait_ns", Quantities::formatNs),
          new Column("sleeps", "futex_sleeps", Long::toString),
          new Column("arenas", "arenas", Long::toString),
          new Column("peak RSS", "peak_rss_bytes", Quantities::formatBytes),
          new Column("peak live", "peak_live_bytes", Quantities::formatBytes));

  private SweepText() {}

  public static String of(Plan plan, Sweep sweep) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(plan.keys().stream(), COLUMNS.stream().map(Column::title)).toList());
    for (int run = 0; run < Math.min(plan.size(), ROWS_SHOWN); run++) {
      List<String> cells = new ArrayList<>(plan.settingsOf(run).values());
      for (Column column : COLUMNS) {
        String figure = sweep.summaryOf(run).get(column.key());
        cells.add(figure == null ? "-" : column.format().apply(Long.parseLong(figure)));
      }
      rows.add(cells);
    }
    int hidden = plan.size() - ROWS_SHOWN;
    return aligned(rows)
        + (hidden > 0 ? "and " + hidden + " more\n" : "")
        + "\n"
        + errorNote(plan, sweep);
  }

  /** A sweep may vary the profile, so it gives the largest error, if every run has one. */
  private static String errorNote(Plan plan, Sweep sweep) {
    LongSummaryStatistics percents =
        IntStream.range(0, plan.size())
            .mapToObj(sweep::summaryOf)
            .filter(summary -> !summary.isEmpty())
            .mapToLong(summary -> Long.parseLong(summary.getOrDefault("time_error_percent", "0")))
            .summaryStatistics();
    if (percents.getCount() == 0) {
      return "";
    }
    return percents.getMin() > 0
        ? "Times are simulated, +/-" + percents.getMax() + "% (the profile's median error).\n"
        : "Times are simulated (error not measured; see 'arenasim calibrate').\n";
  }

  private static String aligned(List<List<String>> rows) {
    String format =
        IntStream.range(0, rows.get(0).size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(1))
            .mapToObj(width -> "%" + width + "s")
            .collect(Collectors.joining("  ", "", "\n"));
    return rows.stream().map(row -> format.formatted(row.toArray())).collect(Collectors.joining());
  }
}
