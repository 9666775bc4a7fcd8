package io.arenasim.experiments.sweep;

import io.arenasim.io.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** One varied key of a sweep, and its values in the order in which they were given. */
public record Axis(String key, List<String> values) {
  private static final String OPENING = "([{";
  private static final String CLOSING = ")]}";
  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})\\s*\\.\\.\\s*(\\d{1,18})");

  /** Reads {@code KEY=V1,V2,...}. A comma inside brackets or double quotes belongs to its value. */
  public static Axis parse(String text) {
    int equals = text.indexOf('=');
    String key = equals < 0 ? "" : text.substring(0, equals).strip().replaceFirst("^--", "");
    if (key.isEmpty()) {
      throw new BadInputException(BadInputException.quote(text) + " is not KEY=V1,V2,...");
    }
    return checked(key, split(text.substring(equals + 1)));
  }

  /**
   * Lists the whole numbers of each range such as {@code 1..8}, unless the key takes the range as
   * one value, as {@code size} does.
   */
  Axis withRangesListed(BiPredicate<String, String> takes) {
    List<String> listed = new ArrayList<>();
    for (String value : values) {
      Matcher range = RANGE.matcher(value);
      if (!range.matches() || takes.test(key, value)) {
        listed.add(value);
        continue;
      }
      long first = Long.parseLong(range.group(1));
      long last = Long.parseLong(range.group(2));
      long count = Math.abs(last - first) + 1;
      if (listed.size() + count > Plan.MAX_RUNS) {
        throw Plan.tooLarge();
      }
      LongStream.iterate(first, number -> number + Long.signum(last - first))
          .limit(count)
          .forEach(number -> listed.add(Long.toString(number)));
    }
    return checked(key, List.copyOf(listed));
  }

  private static Axis checked(String key, List<String> values) {
    Set<String> seen = new HashSet<>();
    for (String value : values) {
      if (value.isEmpty() || !seen.add(value)) {
        String fault =
            value.isEmpty() ? "an empty value" : BadInputException.quote(value) + " twice";
        throw new BadInputException(BadInputException.quote(key) + " has " + fault);
      }
    }
    return new Axis(key, values);
  }

  private static List<String> split(String list) {
    List<String> values = new ArrayList<>();
    int start = 0;
    int depth = 0;
    boolean isQuoted = false;
    for (int at = 0; at < list.length(); at++) {
      char c = list.charAt(at);
      if (c == '"' || isQuoted) {
        isQuoted ^= c == '"';
      } else if (OPENING.indexOf(c) >= 0) {
        depth++;
      } else if (CLOSING.indexOf(c) >= 0) {
        depth--;
      } else if (c == ',' && depth <= 0) {
        values.add(list.substring(start, at).strip());
        start = at + 1;
      }
    }
    values.add(list.substring(start).strip());
    return List.copyOf(values);
  }
}
