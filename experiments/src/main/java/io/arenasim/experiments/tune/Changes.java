package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.io.Quantities;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What to change about the baseline.
 *
 * @param trimEveryNs the period of a thread that calls {@code malloc_trim(0)}; zero for none
 */
public record Changes(Map<Tunable, Long> values, long trimEveryNs) {
  static final Changes NONE = new Changes(Map.of(), 0);

  static Changes of(Tunable tunable, long value) {
    return new Changes(Map.of(tunable, value), 0);
  }

  Changes and(Tunable tunable, long value) {
    return and(of(tunable, value));
  }

  Changes and(Changes others) {
    return new Changes(tunables().with(others.tunables()).values(), trimEveryNs);
  }

  Changes trimmingEvery(long periodNs) {
    return new Changes(values, periodNs);
  }

  Changes without(Tunable tunable) {
    return only(other -> other != tunable);
  }

  Changes only(Predicate<Tunable> isKept) {
    Map<Tunable, Long> kept = new HashMap<>(values);
    kept.keySet().removeIf(isKept.negate());
    return new Changes(kept, trimEveryNs);
  }

  /** Each way of doing without one of the settings. */
  List<Changes> lessOne() {
    return values.keySet().stream().sorted().map(this::without).toList();
  }

  boolean leavesAlone(Changes others) {
    return Collections.disjoint(values.keySet(), others.values.keySet());
  }

  /** A trimming thread counts as one more setting. */
  int size() {
    return values.size() + (trimEveryNs > 0 ? 1 : 0);
  }

  Tunables tunables() {
    return new Tunables(values);
  }

  /** Such as {@code arena_max=1 mxfast=0}; empty for none. */
  @Override
  public String toString() {
    String trim = trimEveryNs == 0 ? "" : " malloc_trim every " + Quantities.formatNs(trimEveryNs);
    return (tunables().toString().replace("glibc.malloc.", "").replace(':', ' ') + trim).strip();
  }
}
