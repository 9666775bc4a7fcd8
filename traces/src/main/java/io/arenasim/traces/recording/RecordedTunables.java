package io.arenasim.traces.recording;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.io.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the settings that glibc acted on in a process's environment, which may hold anything. */
final class RecordedTunables {
  private static final String TUNABLES_VARIABLE = "GLIBC_TUNABLES=";
  private static final Pattern SETTING =
      Pattern.compile(
          "((?:glibc\\.malloc\\.[a-z_]+|MALLOC_[A-Z_]+)=)(0[xX]\\p{XDigit}+|\\d+)?(.*)");

  private RecordedTunables() {}

  /** The settings, joined by ':', in a form that {@link Tunables#parse} accepts. */
  static String of(List<String> variables, String version, Consumer<String> warnings) {
    Glibc glibc = GlibcNames.nearest(version, toldWhenSimulated -> {});
    List<String> kept = new ArrayList<>();
    for (String variable : variables) {
      boolean isList = variable.startsWith(TUNABLES_VARIABLE);
      String settings = isList ? variable.substring(TUNABLES_VARIABLE.length()) : variable;
      for (String setting : settings.split(":", isList ? -1 : 1)) {
        Matcher parts = SETTING.matcher(setting);
        if (parts.matches()) {
          actedOn(parts, glibc, warnings).ifPresent(kept::add);
        }
      }
    }
    return String.join(":", kept);
  }

  private static Optional<String> actedOn(Matcher parts, Glibc glibc, Consumer<String> warnings) {
    String shown = BadInputException.quote(parts.group());
    boolean hasTail = !parts.group(3).isEmpty();
    String setting = parts.group(1) + parts.group(2);
    if (parts.group(2) == null
        || (hasTail && glibc.has(Trait.IGNORES_VALUES_WITH_TAILS))
        || !isKnown(setting)) {
      warnings.accept(shown + " was set, but is no glibc setting that can be simulated");
      return Optional.empty();
    }
    // The recorder calls libc's own malloc, never that of the debugging library.
    if (Tunables.parse(setting).values().containsKey(Tunable.CHECK)
        && glibc.has(Trait.CHECKING_NEEDS_DEBUG_LIBRARY)) {
      warnings.accept(shown + " was set, but had no effect; give it in --tunables to simulate it");
      return Optional.empty();
    }
    if (hasTail) {
      warnings.accept(shown + " was set, which glibc read as " + setting);
    }
    return Optional.of(setting);
  }

  private static boolean isKnown(String setting) {
    try {
      Tunables.parse(setting);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }
}
