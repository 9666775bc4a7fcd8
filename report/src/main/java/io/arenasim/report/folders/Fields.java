package io.arenasim.report.folders;

import io.arenasim.io.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object from a result file. A field that is missing or of the wrong kind is damage. */
public record Fields(Map<?, ?> values, Path file, int line) {
  private static final int FORMAT = 1;

  /** Texts are cut here, so that none can swell the page. */
  private static final int MAX_TEXT_CHARS = 20_000;

  /** Refuses a file that a later version wrote. */
  Fields requireKnownFormat() {
    long format = number("format");
    if (format > FORMAT) {
      throw new BadInputException(
          file + ": is in format " + format + ", which needs a newer arenasim");
    }
    return this;
  }

  public long number(String key) {
    return as(Long.class, key, values.get(key));
  }

  /** A number that is zero or more. */
  public long count(String key) {
    long count = number(key);
    if (count < 0) {
      throw damaged(key);
    }
    return count;
  }

  public double fraction(String key) {
    return as(Number.class, key, values.get(key)).doubleValue();
  }

  public boolean flag(String key) {
    return as(Boolean.class, key, values.get(key));
  }

  public String text(String key) {
    return clip(as(String.class, key, values.get(key)), MAX_TEXT_CHARS);
  }

  public Fields object(String key) {
    return new Fields(as(Map.class, key, values.get(key)), file, line);
  }

  public List<Fields> objects(String key) {
    List<Fields> objects = new ArrayList<>();
    for (Object element : as(List.class, key, values.get(key))) {
      objects.add(new Fields(as(Map.class, key, element), file, line));
    }
    return objects;
  }

  public <T> List<T> list(String key, Class<T> type) {
    List<T> elements = new ArrayList<>();
    for (Object element : as(List.class, key, values.get(key))) {
      elements.add(as(type, key, element));
    }
    return elements;
  }

  public List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (Object key : values.keySet()) {
      keys.add(key.toString());
    }
    return keys;
  }

  /** A new object with these of the numbers. */
  public Map<String, Object> numbers(List<String> keys) {
    Map<String, Object> numbers = new LinkedHashMap<>();
    for (String key : keys) {
      numbers.put(key, number(key));
    }
    return numbers;
  }

  public BadInputException damaged(String key) {
    return new BadInputException(
        file + ":" + line + ": damaged: " + BadInputException.quote(key) + " is missing or wrong");
  }

  public static String clip(String text, int maxChars) {
    return text.length() <= maxChars ? text : text.substring(0, maxChars) + "\u2026";
  }

  private <T> T as(Class<T> type, String key, @Nullable Object value) {
    if (value == null || !type.isInstance(value)) {
      throw damaged(key);
    }
    return type.cast(value);
  }
}
