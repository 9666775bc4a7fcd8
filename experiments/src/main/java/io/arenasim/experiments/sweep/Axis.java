package io.arenasim.experiments.sweep;

import io.arenasim.io.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One varied key of a sweep, and its values in the order in which they were given. */
public record Axis(String key, List<String> values) {
  private static final String OPENING = "([{";
  private static final String CLOSING = ")]}";

  /** Reads {@code KEY=V1,V2,...}. A comma inside brackets or double quotes belongs to its value. */
  public static Axis parse(String text) {
    int equals = text.indexOf('=');
    String key = equals < 0 ? "" : text.substring(0, equals).strip().replaceFirst("^--", "");
    if (key.isEmpty()) {
      throw new BadInputException(BadInputException.quote(text) + " is not KEY=V1,V2,...");
    }
    List<String> values = split(text.substring(equals + 1));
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
