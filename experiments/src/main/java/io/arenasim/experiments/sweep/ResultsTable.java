package io.arenasim.experiments.sweep;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** The rows of results.csv. Its text depends on which runs have ended, never on when or where. */
final class ResultsTable {
  private static final String ERROR = "error";

  private final Plan plan;
  private final NavigableMap<Integer, Map<String, String>> rows = new TreeMap<>();

  ResultsTable(Plan plan) {
    this.plan = plan;
  }

  void add(int run, Map<String, String> summary) {
    rows.put(run, summary);
  }

  void addFailure(int run, String reason) {
    rows.put(run, Map.of(ERROR, reason));
  }

  Map<String, String> rowOf(int run) {
    return rows.getOrDefault(run, Map.of());
  }

  boolean has(int run) {
    return rows.containsKey(run);
  }

  String toCsv() {
    List<String> columns = columns();
    StringBuilder csv = new StringBuilder(Spreadsheet.line(columns));
    rows.forEach(
        (run, summary) -> {
          Map<String, String> cells = new HashMap<>(summary);
          cells.putAll(plan.settingsOf(run));
          csv.append(
              Spreadsheet.line(columns.stream().map(key -> cells.getOrDefault(key, "")).toList()));
        });
    return csv.toString();
  }

  /** The varied keys, the summaries' other keys, and last, if a run has failed, the reason. */
  private List<String> columns() {
    Set<String> columns = new LinkedHashSet<>(plan.keys());
    rows.values().forEach(row -> columns.addAll(row.keySet()));
    if (columns.remove(ERROR)) {
      columns.add(ERROR);
    }
    return List.copyOf(columns);
  }
}
