package io.arenasim.experiments.tune;

import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.recorded.FamilyTotal;
import io.arenasim.experiments.results.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code tune.json}. docs/tuning.md explains each key. */
public record TuneResult(
    @Stored.Format(FORMAT) long format,
    String tunables,
    Summary baseline,
    Summary predicted,
    String workload,
    double maxSlowdownPercent,
    List<Tried> candidates,
    List<Tried> trims,
    String command,
    FamilyTotal.@Nullable Change family) {

  static final long FORMAT = 1;

  /**
   * One simulated run.
   *
   * @param everyNs the period of malloc_trim, if the run had one
   */
  public record Tried(
      @Nullable Long everyNs,
      String tunables,
      long peakRssBytes,
      long finalRssBytes,
      long virtualNs,
      boolean allowed) {}
}
