package io.arenasim.host.trial;

import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The runs under one alternative. If one failed, {@code failure} says how, and there are none. */
public record TrialResult(
    Alternative alternative, List<Measurement> runs, @Nullable String failure) {

  public Spread spreadOf(ToLongFunction<Measurement> figure) {
    return new Spread(runs.stream().map(figure::applyAsLong).toList());
  }
}
