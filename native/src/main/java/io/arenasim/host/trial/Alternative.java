package io.arenasim.host.trial;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.Host;
import io.arenasim.io.BadInputException;
import io.arenasim.machine.Platform;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** One way to run the program: a name for people, and the variables that bring it about. */
public record Alternative(String name, Map<String, String> variables) {
  public static final Alternative DEFAULTS = new Alternative("defaults", Map.of());

  static final String PRELOAD = "LD_PRELOAD";
  private static final String TUNABLES = "GLIBC_TUNABLES";
  private static final String MALLOC_TUNABLE = "glibc.malloc.";
  private static final List<String> MALLOC_VARIABLES =
      List.of(
          "MALLOC_ARENA_MAX",
          "MALLOC_ARENA_TEST",
          "MALLOC_CHECK_",
          "MALLOC_MMAP_MAX_",
          "MALLOC_MMAP_THRESHOLD_",
          "MALLOC_PERTURB_",
          "MALLOC_TOP_PAD_",
          "MALLOC_TRIM_THRESHOLD_");

  /**
   * Takes what {@code run --tunables} takes. glibc passes over a misspelt name or a size such as
   * 128K in silence, so names are checked and values are written as it reads them.
   */
  public static Alternative tuned(String text, Consumer<String> warnings) {
    Map<String, String> variables = new LinkedHashMap<>();
    String bare = text.replaceAll("(?i)\\bexport\\s|" + TUNABLES + "=|[\"']", " ");
    for (String setting : bare.replaceAll("\\s*=\\s*", "=").split("[:;\\s]+", -1)) {
      if (!setting.isEmpty()) {
        add(setting, variables, warnings);
      }
    }
    if (variables.isEmpty()) {
      throw new BadInputException("names no setting; the defaults are always tried");
    }
    return new Alternative(text.strip(), variables);
  }

  /** Takes a library's path, or a name such as jemalloc. */
  public static Alternative preloading(String library) {
    Path file = Libraries.find(library);
    return new Alternative(library, Map.of(PRELOAD, file.toString()));
  }

  /** Removes malloc's settings from an environment, and says whether it had any. */
  static boolean clear(Map<String, String> environment) {
    boolean hadVariables = environment.keySet().removeAll(MALLOC_VARIABLES);
    String tunables = environment.getOrDefault(TUNABLES, "");
    if (!tunables.contains(MALLOC_TUNABLE)) {
      return hadVariables;
    }
    String others =
        Arrays.stream(tunables.split(":", -1))
            .filter(setting -> !setting.startsWith(MALLOC_TUNABLE))
            .collect(Collectors.joining(":"));
    environment.compute(TUNABLES, (name, all) -> others.isEmpty() ? null : others);
    return true;
  }

  /** The first library to be preloaded wins, and the last value of a tunable does. */
  void applyTo(Map<String, String> environment) {
    clear(environment);
    variables.forEach(
        (name, value) ->
            environment.merge(
                name,
                value,
                (old, own) -> name.equals(PRELOAD) ? own + ":" + old : old + ":" + own));
  }

  private static void add(String setting, Map<String, String> into, Consumer<String> warnings) {
    String[] parts = setting.split("=", 2);
    if (parts.length < 2) {
      throw new BadInputException("expected NAME=VALUE, not " + BadInputException.quote(setting));
    }
    // What the model leaves out still works on the real allocator, so that needs no warning.
    Tunables known =
        Tunables.parse(
            setting,
            GlibcNames.nearest(Host.glibc(), unknown -> {}),
            Platform.X86_64,
            warning -> {
              if (!warning.contains("not modelled")) {
                warnings.accept(warning);
              }
            });
    String value =
        known.values().values().stream().map(Long::toUnsignedString).findAny().orElse(parts[1]);
    String variable = parts[0].toUpperCase(Locale.ROOT);
    if (MALLOC_VARIABLES.contains(variable)) {
      into.put(variable, value);
    } else {
      String name = parts[0].toLowerCase(Locale.ROOT);
      String full = name.startsWith("glibc.") ? name : MALLOC_TUNABLE + name;
      into.merge(TUNABLES, full + "=" + value, (earlier, later) -> earlier + ":" + later);
    }
  }
}
