package io.arenasim.report.charts;

import io.arenasim.experiments.results.MetricsRow;
import io.arenasim.experiments.results.ProcessState;
import io.arenasim.experiments.sampling.MemorySplit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The process's memory over time. Each stretch keeps its highest sample, so no peak is lost. */
final class MemorySeries implements Consumer<MetricsRow> {
  private final Buckets times;
  private final @Nullable ProcessState[] highest;
  private @Nullable ProcessState last;

  MemorySeries(long endNs, int points) {
    times = Buckets.of(endNs, points);
    highest = new ProcessState[times.count()];
  }

  @Override
  public void accept(MetricsRow row) {
    if (row instanceof MetricsRow.ProcessSampled process) {
      ProcessState now = process.state();
      int bucket = times.indexOf(now.atNs());
      ProcessState kept = highest[bucket];
      if (kept == null || now.rssBytes() > kept.rssBytes()) {
        highest[bucket] = now;
      }
      last = now;
    }
  }

  /** An array for each figure that is drawn, under its key in the metrics. */
  Map<String, long[]> columns() {
    List<ProcessState> rows = new ArrayList<>();
    for (ProcessState row : highest) {
      if (row != null) {
        rows.add(row);
      }
    }
    if (last != null && !last.equals(rows.get(rows.size() - 1))) {
      rows.add(last);
    }
    Map<String, long[]> columns = new LinkedHashMap<>();
    columns.put("t_ns", column(rows, ProcessState::atNs));
    columns.put("live_bytes", column(rows, ProcessState::liveBytes));
    columns.put("rss_bytes", column(rows, ProcessState::rssBytes));
    columns.put("not_malloc_bytes", column(rows, ProcessState::notMallocBytes));
    columns.put("system_calls", column(rows, ProcessState::systemCalls));
    columns.put("page_faults", column(rows, ProcessState::pageFaults));
    for (MemorySplit.Part part : MemorySplit.Part.values()) {
      columns.put(part.key(), column(rows, row -> row.parts().bytesOf(part)));
    }
    return columns;
  }

  private static long[] column(List<ProcessState> rows, ToLongFunction<ProcessState> figure) {
    return rows.stream().mapToLong(figure).toArray();
  }
}
