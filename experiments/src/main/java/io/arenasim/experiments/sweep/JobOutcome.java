package io.arenasim.experiments.sweep;

import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.results.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one {@link Job} ended.
 *
 * @param index the job's place in its batch
 * @param node who ran it: {@link #HERE}, or a node's address
 * @param summary null when the run failed
 * @param failure a BadInputException or a FailureException, or null on success
 */
public record JobOutcome(
    int index,
    String node,
    long wallNs,
    @Nullable Summary summary,
    List<String> warnings,
    @Nullable RuntimeException failure) {

  /** The node's name for a run in this process. */
  public static final String HERE = "local";

  public static JobOutcome failed(int index, String node, RuntimeException failure) {
    return new JobOutcome(index, node, 0, null, List.of(), failure);
  }

  /** The summary, for callers to whom a failed run is a failure of their own. */
  public Summary summaryOrThrow() {
    if (failure != null) {
      throw failure;
    }
    return requireNonNull(summary);
  }
}
