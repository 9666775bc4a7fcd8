package io.arenasim.arenas.settings;

import io.arenasim.machine.Platform;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The malloc tunables that a process starts with. Values are unsigned. */
public record Tunables(Map<Tunable, Long> values) {
  public static final Tunables DEFAULTS = new Tunables(Map.of());

  /**
   * Reads a GLIBC_TUNABLES string, variables such as MALLOC_ARENA_MAX=2, or both. As in glibc, a
   * tunable wins over its variable. No glibc is asked whether it would act on them.
   */
  public static Tunables parse(String text) {
    return read(text, setting -> true);
  }

  /** Those that this glibc would act on. What will have no effect is told to {@code warnings}. */
  public static Tunables parse(
      String text, Glibc glibc, Platform platform, Consumer<String> warnings) {
    return read(text, setting -> setting.takesEffect(glibc, platform, warnings));
  }

  private static Tunables read(String text, Predicate<TunableSetting> takesEffect) {
    Map<Tunable, Long> variables = new EnumMap<>(Tunable.class);
    Map<Tunable, Long> tunables = new EnumMap<>(Tunable.class);
    String bare =
        text.toLowerCase(Locale.ROOT).replaceAll("\\bexport\\s|glibc_tunables=|[\"']", " ");
    for (String setting : bare.replaceAll("\\s*=\\s*", "=").split("[:;\\s]+", -1)) {
      TunableSetting.read(setting)
          .filter(takesEffect)
          .ifPresent(
              read -> (read.isVariable() ? variables : tunables).put(read.tunable(), read.value()));
    }
    variables.putAll(tunables);
    return new Tunables(variables);
  }

  public long get(Tunable tunable, long unset) {
    return values.getOrDefault(tunable, unset);
  }

  /** Without those that this glibc lacks or would ignore. */
  public Tunables actedOnBy(Glibc glibc, Platform platform) {
    Map<Tunable, Long> kept = new EnumMap<>(Tunable.class);
    kept.putAll(values);
    kept.entrySet()
        .removeIf(
            entry ->
                !glibc.has(entry.getKey())
                    || !entry.getKey().accepts(entry.getValue(), glibc, platform));
    return new Tunables(kept);
  }

  /** The environment that gives them to a process on this glibc, which must have them all. */
  public Map<String, String> environmentFor(Glibc glibc) {
    if (glibc.has(Trait.READS_GLIBC_TUNABLES)) {
      return Map.of("GLIBC_TUNABLES", toString());
    }
    Map<String, String> variables = new TreeMap<>();
    values.forEach(
        (tunable, value) -> variables.put(tunable.variable, Long.toUnsignedString(value)));
    return variables;
  }

  /** A text that {@link #parse} reads back whole for this glibc; empty for the defaults. */
  public String spelledFor(Glibc glibc) {
    return glibc.has(Trait.READS_GLIBC_TUNABLES)
        ? toString()
        : environmentFor(glibc).entrySet().stream()
            .map(variable -> variable.getKey() + "=" + variable.getValue())
            .collect(Collectors.joining(" "));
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
            .map(
                entry ->
                    TunableSetting.PREFIX
                        + entry.getKey()
                        + "="
                        + Long.toUnsignedString(entry.getValue()))
            .collect(Collectors.joining(":"));
  }
}
