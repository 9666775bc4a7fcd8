package io.arenasim.host.trial;

import java.util.Collections;
import java.util.List;

/** One figure from each of several runs, in the order of the runs. Never empty. */
public record Spread(List<Long> values) {
  public long median() {
    List<Long> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  public long min() {
    return Collections.min(values);
  }

  public long max() {
    return Collections.max(values);
  }

  /** Whether every value lies on one side of all the other's, so that chance is a poor excuse. */
  public boolean isApartFrom(Spread other) {
    return min() > other.max() || max() < other.min();
  }
}
