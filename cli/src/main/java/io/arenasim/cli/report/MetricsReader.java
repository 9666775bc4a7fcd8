package io.arenasim.cli.report;

/** Gathers one chart's data from {@code metrics.jsonl}, in bounded memory. */
interface MetricsReader {
  /** Sees every row, and ignores the types that it has no use for. */
  void read(String type, Fields row);
}
