package io.arenasim.arenas.settings;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The malloc tunables that a process starts with. Values are unsigned. */
public record Tunables(Map<Tunable, Long> values) {
  public static final Tunables DEFAULTS = new Tunables(Map.of());
  private static final String PREFIX = "glibc.malloc.";
  private static final Pattern OCTAL = Pattern.compile("0[0-7]{1,21}");
  private static final Set<String> NOT_MODELLED =
      Set.of("check", "perturb", "hugetlb", "malloc_check_", "malloc_perturb_");

  /**
   * Reads a GLIBC_TUNABLES string, variables such as MALLOC_ARENA_MAX=2, or both. As in glibc, a
   * tunable wins over its variable. What will have no effect is told to {@code warnings}.
   */
  public static Tunables parse(String text, Consumer<String> warnings) {
    Map<Tunable, Long> variables = new EnumMap<>(Tunable.class);
    Map<Tunable, Long> tunables = new EnumMap<>(Tunable.class);
    String bare =
        text.toLowerCase(Locale.ROOT).replaceAll("\\bexport\\s|glibc_tunables=|[\"']", " ");
    for (String setting : bare.replaceAll("\\s*=\\s*", "=").split("[:;\\s]+", -1)) {
      if (!setting.isEmpty()) {
        read(setting, setting.startsWith("malloc_") ? variables : tunables, warnings);
      }
    }
    variables.putAll(tunables);
    return new Tunables(variables);
  }

  /** These tunables, overridden by {@code others}. */
  public Tunables with(Tunables others) {
    Map<Tunable, Long> merged = new EnumMap<>(Tunable.class);
    merged.putAll(values);
    merged.putAll(others.values);
    return new Tunables(merged);
  }

  /** As a GLIBC_TUNABLES string; empty for the defaults. */
  @Override
  public String toString() {
    return new TreeMap<>(values)
        .entrySet().stream()
            .map(entry -> PREFIX + entry.getKey() + "=" + Long.toUnsignedString(entry.getValue()))
            .collect(Collectors.joining(":"));
  }

  private static void read(String setting, Map<Tunable, Long> into, Consumer<String> warnings) {
    String[] parts = setting.split("=", 2);
    if (parts[0].startsWith("glibc.") && !parts[0].startsWith("glibc.mal")) {
      return;
    }
    if (parts.length < 2) {
      throw new BadInputException("expected NAME=VALUE, not " + BadInputException.quote(setting));
    }
    String name = parts[0].startsWith(PREFIX) ? parts[0].substring(PREFIX.length()) : parts[0];
    if (NOT_MODELLED.contains(name)) {
      warnings.accept(parts[0] + " is not modelled and has no effect here");
      return;
    }
    Tunable tunable = named(name, parts[0]);
    long value = valueOf(parts[1], parts[0]);
    if (tunable.accepts(value)) {
      into.put(tunable, value);
    } else {
      warnings.accept(
          setting
              + " has no effect: glibc ignores values outside "
              + tunable.min
              + " to "
              + Long.toUnsignedString(tunable.max));
    }
  }

  private static Tunable named(String name, String typed) {
    List<String> valid = new ArrayList<>();
    for (Tunable tunable : Tunable.values()) {
      if (name.equals(tunable.toString())
          || (!name.isEmpty() && name.equalsIgnoreCase(tunable.variable))) {
        return tunable;
      }
      valid.add(PREFIX + tunable);
      if (!tunable.variable.isEmpty()) {
        valid.add(tunable.variable);
      }
    }
    throw Names.unknown(
        "tunable", typed.startsWith("malloc_") ? typed.toUpperCase(Locale.ROOT) : typed, valid);
  }

  private static long valueOf(String text, String name) {
    try {
      // People write -1 for "never", and glibc wraps it round as C does.
      boolean isNegative = text.startsWith("-");
      String digits = text.substring(isNegative ? 1 : 0);
      long value =
          OCTAL.matcher(digits).matches()
              ? Long.parseLong(digits, 8)
              : Quantities.parseBytes(digits);
      return isNegative ? -value : value;
    } catch (BadInputException e) {
      throw e.at(name);
    }
  }
}
