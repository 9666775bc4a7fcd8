package io.arenasim.io;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sizes, counts and times as people type and read them. */
public final class Quantities {
  private static final String NUMBER = "(\\d[\\d_]{0,40}(?:\\.\\d{1,20})?(?:e\\+?\\d{1,2})?)";
  private static final Pattern HEX = Pattern.compile("0x([0-9a-f]{1,40})");
  private static final Pattern WITH_UNIT = Pattern.compile(NUMBER + "\\s*([a-z\u00b5]*)");
  private static final Map<String, Long> BYTE_UNITS = byteUnits();
  private static final Map<String, Long> COUNT_UNITS =
      Map.of("", 1L, "k", 1_000L, "m", 1_000_000L, "g", 1_000_000_000L);
  private static final Map<String, Long> TIME_UNITS =
      Map.of(
          "", 1L, "ns", 1L, "us", 1_000L, "\u00b5s", 1_000L, "ms", 1_000_000L, "s", 1_000_000_000L);

  private static final Map<String, Long> DURATION_UNITS = durationUnits();

  private Quantities() {}

  /** Reads {@code 4096}, {@code 0x1000}, {@code 4K} or {@code 4KiB} as an unsigned 64-bit size. */
  public static long parseBytes(String text) {
    return parse(text, BYTE_UNITS, Long.SIZE, "a size such as 4096, 0x1000, 128K or 1MiB");
  }

  /** Reads {@code 1000000}, {@code 1_000_000}, {@code 1e6} or {@code 1M}. Never negative. */
  public static long parseCount(String text) {
    return parse(text, COUNT_UNITS, Long.SIZE - 1, "a whole number such as 8, 1000 or 10M");
  }

  /** Reads {@code 250}, {@code 250ns}, {@code 1.5us}, {@code 2ms} or {@code 1s}. Never negative. */
  public static long parseNs(String text) {
    return parse(text, TIME_UNITS, Long.SIZE - 1, "a time such as 250ns, 10us, 2ms or 1s");
  }

  /**
   * Reads a real stretch of time, such as {@code 500ms} or {@code 10m}. A bare number is seconds.
   */
  public static long parseDurationNs(String text) {
    return parse(text, DURATION_UNITS, Long.SIZE - 1, "a time such as 500ms, 30s, 10m or 2h");
  }

  /** Returns {@code value}, or refuses it when it lies outside {@code min..max}. */
  public static long within(long value, long min, long max) {
    if (value < min || value > max) {
      throw new BadInputException(
          Long.toUnsignedString(value) + " is out of range (" + min + " to " + max + ")");
    }
    return value;
  }

  public static String formatBytes(long bytes) {
    return format(bytes, 1024, "B", "KiB", "MiB", "GiB", "TiB");
  }

  public static String formatNs(long ns) {
    return format(ns, 1000, "ns", "us", "ms", "s");
  }

  private static String format(long amount, int step, String... units) {
    double scaled = (double) amount;
    int unit = 0;
    for (; Math.abs(scaled) >= step && unit < units.length - 1; unit++) {
      scaled /= step;
    }
    return unit == 0
        ? amount + " " + units[0]
        : String.format(Locale.ROOT, "%.1f %s", scaled, units[unit]);
  }

  private static long parse(String text, Map<String, Long> units, int bits, String expected) {
    BigInteger value = valueOf(text.strip().toLowerCase(Locale.ROOT), units);
    if (value == null) {
      throw new BadInputException(BadInputException.quote(text) + " is not " + expected);
    }
    if (value.bitLength() > bits) {
      throw new BadInputException(BadInputException.quote(text) + " is out of range");
    }
    return value.longValue();
  }

  private static @Nullable BigInteger valueOf(String text, Map<String, Long> units) {
    Matcher hex = HEX.matcher(text);
    if (hex.matches()) {
      return new BigInteger(hex.group(1), 16);
    }
    Matcher decimal = WITH_UNIT.matcher(text);
    Long unit = decimal.matches() ? units.get(decimal.group(2)) : null;
    if (unit == null) {
      return null;
    }
    BigDecimal value =
        new BigDecimal(decimal.group(1).replace("_", "")).multiply(BigDecimal.valueOf(unit));
    boolean isFractionOfNothing = unit == 1 && value.stripTrailingZeros().scale() > 0;
    return isFractionOfNothing ? null : value.toBigInteger();
  }

  private static Map<String, Long> durationUnits() {
    Map<String, Long> units = new HashMap<>(TIME_UNITS);
    Map.of("", 1L, "m", 60L, "min", 60L, "h", 3600L, "d", 86_400L)
        .forEach((unit, seconds) -> units.put(unit, seconds * 1_000_000_000L));
    return units;
  }

  private static Map<String, Long> byteUnits() {
    Map<String, Long> units = new HashMap<>(Map.of("", 1L, "b", 1L));
    long bytes = 1;
    for (String prefix : List.of("k", "m", "g", "t")) {
      bytes *= 1024;
      for (String suffix : List.of("", "b", "i", "ib")) {
        units.put(prefix + suffix, bytes);
      }
    }
    return units;
  }
}
