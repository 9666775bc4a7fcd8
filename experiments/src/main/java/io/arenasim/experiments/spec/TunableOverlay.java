package io.arenasim.experiments.spec;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lays the tunables that a user gives on top of a recording's own. */
final class TunableOverlay {
  private static final Pattern UNSET =
      Pattern.compile("([\\w.]++)\\s*=\\s*[\"']?default\\b", Pattern.CASE_INSENSITIVE);

  private TunableOverlay() {}

  /**
   * The settings of {@code recorded} that {@code given} does not name, and then those that it
   * gives. {@code NAME=default} only unsets one, and {@code default} alone unsets them all.
   */
  static String of(String recorded, String given) {
    if (given.strip().equalsIgnoreCase("default")) {
      return "";
    }
    Set<Tunable> named = new HashSet<>();
    for (Matcher unset = UNSET.matcher(given); unset.find(); ) {
      named.addAll(namedIn(unset.group(1) + "=0"));
    }
    String set = UNSET.matcher(given).replaceAll("");
    named.addAll(namedIn(set));
    List<String> settings = new ArrayList<>();
    for (String setting : recorded.split(":", -1)) {
      if (!setting.isEmpty() && Collections.disjoint(namedIn(setting), named)) {
        settings.add(setting);
      }
    }
    settings.add(set);
    return String.join(":", settings);
  }

  private static Set<Tunable> namedIn(String text) {
    return Tunables.parse(text).values().keySet();
  }
}
