package io.arenasim.report.charts;

import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.MetricsReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The process's memory over time. Each stretch keeps its highest sample, so no peak is lost. */
public final class MemorySeries implements MetricsReader {
  public static final List<String> KEYS = keys();

  private final Buckets times;
  private final @Nullable Fields[] highest;
  private @Nullable Fields last;

  public MemorySeries(long endNs, int points) {
    times = Buckets.of(endNs, points);
    highest = new Fields[times.count()];
  }

  @Override
  public void read(String type, Fields row) {
    if (!type.equals("process")) {
      return;
    }
    int bucket = times.indexOf(row.count("t_ns"));
    Fields kept = highest[bucket];
    if (kept == null || row.count("rss_bytes") > kept.count("rss_bytes")) {
      highest[bucket] = row;
    }
    last = row;
  }

  /** An array for each of {@link #KEYS}. */
  public Map<String, Object> columns() {
    List<Fields> rows = new ArrayList<>();
    for (Fields row : highest) {
      if (row != null) {
        rows.add(row);
      }
    }
    if (last != null && last.line() != rows.get(rows.size() - 1).line()) {
      rows.add(last);
    }
    Map<String, Object> columns = new LinkedHashMap<>();
    for (String key : KEYS) {
      long[] column = new long[rows.size()];
      for (int i = 0; i < column.length; i++) {
        column[i] = rows.get(i).number(key);
      }
      columns.put(key, column);
    }
    return columns;
  }

  private static List<String> keys() {
    List<String> keys =
        new ArrayList<>(List.of("t_ns", "live_bytes", "rss_bytes", "system_calls", "page_faults"));
    for (MemorySplit.Part part : MemorySplit.Part.values()) {
      keys.add(part.key());
    }
    return List.copyOf(keys);
  }
}
