package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tunables to set on top of the baseline's. */
record Changes(Map<Tunable, Long> values) {
  static final Changes NONE = new Changes(Map.of());

  static Changes of(Tunable tunable, long value) {
    return new Changes(Map.of(tunable, value));
  }

  Changes and(Tunable tunable, long value) {
    return and(of(tunable, value));
  }

  Changes and(Changes others) {
    return new Changes(new Tunables(values).with(new Tunables(others.values)).values());
  }

  Changes without(Tunable tunable) {
    Map<Tunable, Long> rest = new HashMap<>(values);
    rest.remove(tunable);
    return new Changes(rest);
  }

  /** Each way of doing without one of the settings. */
  List<Changes> lessOne() {
    return values.keySet().stream().sorted().map(this::without).toList();
  }

  boolean leavesAlone(Changes others) {
    return Collections.disjoint(values.keySet(), others.values.keySet());
  }

  int size() {
    return values.size();
  }

  Map<String, String> asOverrides() {
    Map<String, String> overrides = new HashMap<>();
    values.forEach((tunable, value) -> overrides.put(tunable.toString(), value.toString()));
    return overrides;
  }
}
