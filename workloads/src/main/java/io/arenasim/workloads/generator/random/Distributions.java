package io.arenasim.workloads.generator.random;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code 64}, {@code 64..127}, {@code log 1K..1M} or {@code 90% 64, 10% exponential 4K}. */
public final class Distributions {
  /** Percentages are kept in millionths. */
  public static final long WHOLE = 1_000_000;

  private static final long MAX_VALUE = 1L << 46;
  private static final Pattern PERCENT = Pattern.compile("(\\d{1,3}(?:\\.\\d{1,4})?)\\s*%");
  private static final Pattern SHAPE = Pattern.compile("([a-z][a-z-]*+)[\\s(]*+([^)]*+)\\)?");
  private static final String[] SHAPES = {"uniform", "log", "inverse-square", "exponential"};

  private final ToLongFunction<String> unit;

  private Distributions(ToLongFunction<String> unit) {
    this.unit = unit;
  }

  public static Distribution ofSizes(String text) {
    return new Distributions(Quantities::parseBytes).mix(text);
  }

  public static Distribution ofCounts(String text) {
    return new Distributions(Distributions::count).mix(text);
  }

  public static Distribution ofTimes(String text) {
    return text.strip().equalsIgnoreCase("none")
        ? Distribution.ZERO
        : new Distributions(Quantities::parseNs).mix(text);
  }

  /** A count, or one divided by another and rounded up: a thread's share of a total. */
  public static long count(String text) {
    String[] parts = text.split("/", 2);
    long divisor = parts.length == 1 ? 1 : Quantities.parseCount(parts[1]);
    return -Math.floorDiv(
        -Quantities.parseCount(parts[0]), Quantities.within(divisor, 1, MAX_VALUE));
  }

  public static long millionths(String text) {
    Matcher percent = PERCENT.matcher(text.strip());
    long millionths =
        percent.matches() ? new BigDecimal(percent.group(1)).movePointRight(4).longValue() : -1;
    if (millionths < 0 || millionths > WHOLE) {
      throw new BadInputException(BadInputException.quote(text) + " is not from 0% to 100%");
    }
    return millionths;
  }

  private Distribution mix(String typed) {
    String text = typed.toLowerCase(Locale.ROOT).replace('[', ' ').replace(']', ' ');
    if (!text.contains("%")) {
      return single(text.strip());
    }
    String[] texts = text.split(",", -1);
    long[] upTo = new long[texts.length];
    List<Distribution> parts = new ArrayList<>();
    long total = 0;
    for (String part : texts) {
      int split = part.contains("%") ? part.indexOf('%') + 1 : part.length();
      total += millionths(part.substring(0, split));
      upTo[parts.size()] = total;
      parts.add(single(part.substring(split).strip()));
    }
    if (total != WHOLE) {
      String sum = BigDecimal.valueOf(total, 4).stripTrailingZeros().toPlainString();
      throw new BadInputException("the shares add up to " + sum + "%, not 100%");
    }
    return new Distribution.Mix(upTo, parts);
  }

  private Distribution single(String text) {
    Matcher shaped = SHAPE.matcher(text);
    if (!shaped.matches() || shaped.group(2).isEmpty()) {
      return range("uniform", text);
    }
    String shape = Names.choose("distribution", shaped.group(1), SHAPES);
    return shape.equals("exponential")
        ? new Distribution.Exponential(number(shaped.group(2), 0))
        : range(shape, shaped.group(2));
  }

  private Distribution range(String shape, String text) {
    String[] ends = text.split("\\.\\.", 2);
    long min = number(ends[0], shape.equals("uniform") ? 0 : 1);
    long max = number(ends[ends.length - 1], 0);
    if (min > max) {
      throw new BadInputException(BadInputException.quote(text) + " must start at its lower end");
    }
    if (min == max) {
      return new Distribution.Constant(min);
    }
    return switch (shape) {
      case "log" -> new Distribution.Logarithmic(min, max);
      case "inverse-square" -> new Distribution.InverseSquare(min, max);
      default -> new Distribution.Uniform(min, max);
    };
  }

  private long number(String text, long min) {
    return Quantities.within(unit.applyAsLong(text), min, MAX_VALUE);
  }
}
