package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.spec.Experiment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The experiment that is tuned, and how changes apply to it. A call of mallopt comes after the
 * environment is read, so a setting that the program makes itself can only be changed in that call.
 *
 * @param called what the program sets through mallopt
 */
public record Baseline(Experiment experiment, Tunables called) {
  /** The environment that has these changes, and all that the baseline's had. */
  public ShippedSettings environment(Changes changes) {
    return new ShippedSettings(
        experiment.setup().tunables().with(inEnvironment(changes)),
        experiment.otherTunables(),
        experiment.setup().glibc());
  }

  /** The changes that the environment can make. */
  public Tunables inEnvironment(Changes changes) {
    return changes.only(tunable -> !called.values().containsKey(tunable)).tunables();
  }

  /** The changes that must be made to the program's own calls. */
  public Tunables inCalls(Changes changes) {
    return changes.only(called.values()::containsKey).tunables();
  }

  /** Those calls, as they would then read. */
  public List<String> changedCalls(Changes changes) {
    return new TreeMap<>(inCalls(changes).values())
        .entrySet().stream()
            .map(call -> ShippedSettings.callOf(call.getKey(), call.getValue()))
            .toList();
  }

  Tunables inForce() {
    return experiment.setup().tunables().with(called);
  }

  Experiment with(Changes changes) {
    return experiment.with(overrides(changes), unused -> {});
  }

  /** The changes as {@code --set} takes them. */
  public Map<String, String> overrides(Changes changes) {
    Map<String, String> overrides = new HashMap<>();
    inEnvironment(changes)
        .values()
        .forEach((tunable, value) -> overrides.put(tunable.toString(), value.toString()));
    overrides.put("own-mallopt", experiment.setup().ownMallopt().with(inCalls(changes)).toString());
    if (changes.trimEveryNs() > 0) {
      overrides.put("trim-every", changes.trimEveryNs() + "ns");
    }
    return overrides;
  }
}
