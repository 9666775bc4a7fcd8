package io.arenasim.engine.lock;

import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The acquisitions of one lock, or by one thread. */
public final class LockCounters {
  /** The sums so far. */
  public record Totals(long acquisitions, long contended, long waitNs, long holdNs) {
    public static final Totals ZERO = new Totals(0, 0, 0, 0);

    public Totals plus(Totals other) {
      return new Totals(
          acquisitions + other.acquisitions,
          contended + other.contended,
          waitNs + other.waitNs,
          holdNs + other.holdNs);
    }

    public Totals minus(Totals other) {
      return new Totals(
          acquisitions - other.acquisitions,
          contended - other.contended,
          waitNs - other.waitNs,
          holdNs - other.holdNs);
    }
  }

  /** How often a thread that found a lock held went to sleep, and how often it looked elsewhere. */
  public record Refusals(long sleeps, long failedTries) {
    public static final Refusals ZERO = new Refusals(0, 0);

    public Refusals plus(Refusals other) {
      return new Refusals(sleeps + other.sleeps, failedTries + other.failedTries);
    }

    public Refusals minus(Refusals other) {
      return new Refusals(sleeps - other.sleeps, failedTries - other.failedTries);
    }
  }

  /** Percentiles to two significant digits. */
  public record Percentiles(long p50Ns, long p90Ns, long p99Ns, long p999Ns, long maxNs) {
    private static Percentiles of(@Nullable Histogram times) {
      return times == null
          ? new Percentiles(0, 0, 0, 0, 0)
          : new Percentiles(
              times.getValueAtPercentile(50),
              times.getValueAtPercentile(90),
              times.getValueAtPercentile(99),
              times.getValueAtPercentile(99.9),
              times.getMaxValue());
    }
  }

  /** The sums, the waits of contended acquisitions, and the holds of all. */
  public record Report(Totals totals, Percentiles waits, Percentiles holds) {}

  private final Durations waits = new Durations();
  private final Durations holds = new Durations();

  public void held(long ns) {
    holds.add(ns);
  }

  public void waited(long ns) {
    waits.add(ns);
  }

  public Totals totals() {
    return new Totals(holds.count(), waits.count(), waits.sumNs(), holds.sumNs());
  }

  public Report report() {
    return new Report(
        totals(), Percentiles.of(waits.histogram()), Percentiles.of(holds.histogram()));
  }
}
