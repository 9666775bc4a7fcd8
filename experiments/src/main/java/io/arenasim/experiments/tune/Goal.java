package io.arenasim.experiments.tune;

import io.arenasim.experiments.results.RssParts;
import io.arenasim.experiments.results.Summary;
import java.util.Locale;

/** The memory that {@code tune} minimises. */
public enum Goal {
  PEAK("peak RSS"),
  TYPICAL("typical RSS"),
  FINAL("final RSS"),
  BALANCED("peak plus typical RSS");

  private final String label;

  Goal(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** malloc's part of it. */
  long rssBytes(Summary run) {
    return of(run.peakRssBytes(), run.typicalRssBytes(), run.finalRssBytes());
  }

  /** With the memory that is not malloc's, against which a saving must be weighed. */
  long processBytes(Summary run) {
    long outsideBytes = run.notMallocAtPeakBytes();
    return rssBytes(run) + of(outsideBytes, outsideBytes, outsideBytes);
  }

  /** What it would be if malloc held nothing but the program's blocks. */
  long neededBytes(Summary run) {
    RssParts end = run.finalRss();
    long finalBytes = end.liveBytes() + end.overheadBytes() + end.mappedBytes();
    return of(run.peakNeededBytes(), run.typicalNeededBytes(), finalBytes);
  }

  private long of(long peakBytes, long typicalBytes, long finalBytes) {
    return switch (this) {
      case PEAK -> peakBytes;
      case TYPICAL -> typicalBytes;
      case FINAL -> finalBytes;
      case BALANCED -> peakBytes + typicalBytes;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
