package io.arenasim.report.findings;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.spec.OtherTunables;
import io.arenasim.experiments.tune.ShippedSettings;
import io.arenasim.io.BadInputException;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The settings that a stored run had, from its environment and from its own calls of mallopt. */
final class RunTunables {
  private final Glibc glibc;
  private final Tunables given;
  private final Tunables called;
  private final List<String> others;

  RunTunables(RunFolder run) {
    String text = run.settings().get("tunables");
    try {
      glibc = GlibcNames.nearest(run.settings().get("glibc"), warning -> {});
      given = Tunables.parse(text);
      called = run.summary().ownSettings();
    } catch (BadInputException e) {
      throw e.at(run.path().resolve(ResultFolder.RUN_CONF).toString());
    }
    others = OtherTunables.in(text);
  }

  boolean has(Tunable tunable) {
    return given.with(called).values().containsKey(tunable);
  }

  boolean isAbove(Tunable tunable, long value) {
    return Long.compareUnsigned(given.with(called).get(tunable, 0), value) > 0;
  }

  /** How to bring these values about; empty if they are in force, or this glibc lacks them. */
  Optional<Remedy> remedy(Map<Tunable, Long> values, String reason) {
    Map<Tunable, Long> changes = new TreeMap<>(values);
    changes.keySet().removeIf(tunable -> !glibc.has(tunable));
    changes.entrySet().removeAll(given.with(called).values().entrySet());
    List<String> settings = new ArrayList<>();
    List<String> actions = new ArrayList<>();
    Map<Tunable, Long> inLine = new TreeMap<>();
    changes.forEach(
        (tunable, value) -> {
          if (called.values().containsKey(tunable)) {
            settings.add("own-mallopt=" + tunable + "=" + value);
            actions.add(ShippedSettings.callOf(tunable, value));
          } else {
            settings.add(tunable + "=" + value);
            inLine.put(tunable, value);
          }
        });
    String why =
        actions.isEmpty()
            ? reason
            : reason
                + " The program's own call of mallopt overrides the tunable, so change the call.";
    if (!inLine.isEmpty()) {
      actions.add(0, new ShippedSettings(given.with(new Tunables(inLine)), others, glibc).line());
    }
    return changes.isEmpty()
        ? Optional.empty()
        : Optional.of(new Remedy(settings, String.join(" and ", actions), why));
  }
}
