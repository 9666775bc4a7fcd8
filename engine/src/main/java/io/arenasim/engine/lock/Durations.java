package io.arenasim.engine.lock;

import static java.util.Objects.requireNonNull;

import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Many lengths of time: their count, their sum and their histogram. */
final class Durations {
  private static final int SIGNIFICANT_DIGITS = 2;
  private static final int SHORT_NS = 1024;

  /** Most of a run's locks and threads see too few to be worth a table. */
  private static final int COUNT_FOR_TABLE = 1000;

  private static final char[] NO_TABLE = {};

  /** Fast path: short ones wait here, counted by length, until the histogram is wanted. */
  private char[] shortCounts = NO_TABLE;

  private @Nullable Histogram histogram;
  private long count;
  private long sumNs;

  void add(long ns) {
    count++;
    sumNs += ns;
    if (ns >= shortCounts.length) {
      addSlowly(ns);
    } else if (++shortCounts[(int) ns] == Character.MAX_VALUE) {
      flush((int) ns);
    }
  }

  long count() {
    return count;
  }

  long sumNs() {
    return sumNs;
  }

  /** Null if there have been none. */
  @Nullable Histogram histogram() {
    for (int ns = 0; ns < shortCounts.length; ns++) {
      if (shortCounts[ns] > 0) {
        flush(ns);
      }
    }
    return histogram;
  }

  private void flush(int ns) {
    requireNonNull(histogram).recordValueWithCount(ns, shortCounts[ns]);
    shortCounts[ns] = 0;
  }

  private void addSlowly(long ns) {
    if (histogram == null) {
      histogram = new Histogram(SIGNIFICANT_DIGITS);
    }
    histogram.recordValue(ns);
    if (count == COUNT_FOR_TABLE) {
      shortCounts = new char[SHORT_NS];
    }
  }
}
