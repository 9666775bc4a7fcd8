package io.arenasim.report.folders;

/** Gathers one chart's data from {@code metrics.jsonl}, in bounded memory. */
public interface MetricsReader {
  /** Sees every row, and ignores the types that it has no use for. */
  void read(String type, Fields row);
}
