package io.arenasim.arenas.settings;

import io.arenasim.arenas.Sizes;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import io.arenasim.machine.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** One NAME=VALUE among the tunables that a user gave, in lower case. */
record TunableSetting(String text, Tunable tunable, long value) {
  static final String PREFIX = "glibc.malloc.";

  private static final Pattern OCTAL = Pattern.compile("0[0-7]{1,21}");

  /** Empty for a tunable of some other part of glibc. */
  static Optional<TunableSetting> read(String text) {
    String[] parts = text.split("=", 2);
    if (text.isEmpty() || (text.startsWith("glibc.") && !text.startsWith("glibc.mal"))) {
      return Optional.empty();
    }
    if (parts.length < 2) {
      throw new BadInputException("expected NAME=VALUE, not " + BadInputException.quote(text));
    }
    String name = parts[0].startsWith(PREFIX) ? parts[0].substring(PREFIX.length()) : parts[0];
    return Optional.of(
        new TunableSetting(text, named(name, parts[0]), valueOf(parts[1], parts[0])));
  }

  boolean isVariable() {
    return text.startsWith("malloc_");
  }

  boolean takesEffect(Glibc glibc, Platform platform, Consumer<String> warnings) {
    String shown = isVariable() ? text.toUpperCase(Locale.ROOT) : text;
    Optional<String> obstacle = obstacle(glibc, platform);
    obstacle.ifPresent(reason -> warnings.accept(shown + " has no effect: " + reason));
    if (obstacle.isEmpty()
        && tunable == Tunable.CHECK
        && value != 0
        && glibc.has(Trait.CHECKING_NEEDS_DEBUG_LIBRARY)) {
      warnings.accept(
          shown
              + " acts in glibc "
              + glibc
              + " only with libc_malloc_debug.so preloaded, which a simulation assumes");
    }
    return obstacle.isEmpty();
  }

  private Optional<String> obstacle(Glibc glibc, Platform platform) {
    if (!glibc.has(tunable)) {
      return Optional.of("glibc " + glibc + " has no use for " + tunable);
    }
    if (text.startsWith(PREFIX) && !glibc.has(Trait.READS_GLIBC_TUNABLES)) {
      return Optional.of(
          "glibc " + glibc + " does not read GLIBC_TUNABLES; set " + tunable.variable);
    }
    if (tunable == Tunable.HUGETLB && Sizes.isBelow(1, value)) {
      return Optional.of("reserved huge pages are not modelled");
    }
    return tunable.accepts(value, glibc, platform)
        ? Optional.empty()
        : Optional.of(
            "glibc ignores values outside "
                + tunable.min
                + " to "
                + Long.toUnsignedString(tunable.maxIn(glibc, platform)));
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
