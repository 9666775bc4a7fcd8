package io.arenasim.experiments.results;

import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.json.Stored;

/** A lock's or a thread's totals, and the spread of its waits and holds. */
public record LockFigures(
    @Stored.Inline LockCounters.Totals totals, Times waitPercentilesNs, Times holdPercentilesNs) {

  /** Percentiles in nanoseconds. */
  public record Times(long p50, long p90, long p99, long p999, long max) {
    static Times of(LockCounters.Percentiles times) {
      return new Times(times.p50Ns(), times.p90Ns(), times.p99Ns(), times.p999Ns(), times.maxNs());
    }
  }

  static LockFigures of(LockCounters.Report lock) {
    return new LockFigures(lock.totals(), Times.of(lock.waits()), Times.of(lock.holds()));
  }
}
