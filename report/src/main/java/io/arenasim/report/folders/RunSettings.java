package io.arenasim.report.folders;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import io.arenasim.io.BadInputException;
import io.arenasim.io.TextInput;
import io.arenasim.io.Texts;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A run's {@code run.conf}. It is read without being resolved, so its trace need not exist.
 *
 * @param values the options and parameters that stand on one line
 */
public record RunSettings(String text, Map<String, String> values) {
  private static final int MAX_BYTES = 16 << 20;
  private static final int MAX_VALUES = 40;
  private static final int MAX_KEY_CHARS = 60;
  private static final int MAX_VALUE_CHARS = 400;
  private static final String IS = " = ";

  static RunSettings read(Path file) {
    String text = TextInput.read(file, MAX_BYTES);
    Map<String, String> values = new LinkedHashMap<>();
    for (String line : text.split("\n", -1)) {
      int at = line.indexOf(IS);
      boolean isWhole = at > 0 && Character.isLetter(line.charAt(0)) && !line.endsWith("[");
      if (isWhole && values.size() < MAX_VALUES) {
        String value = unquoted(line.substring(at + IS.length()).strip());
        values.put(
            Texts.clip(line.substring(0, at), MAX_KEY_CHARS), Texts.clip(value, MAX_VALUE_CHARS));
      }
    }
    if (!values.containsKey("name")) {
      throw new BadInputException(file + ": damaged: 'name' is missing");
    }
    return new RunSettings(text, values);
  }

  public String get(String key) {
    return values.getOrDefault(key, "");
  }

  private static String unquoted(String value) {
    boolean isQuoted = value.length() > 1 && value.startsWith("\"") && value.endsWith("\"");
    if (!isQuoted) {
      return value;
    }
    String inner = value.substring(1, value.length() - 1);
    // Only a single string goes to the parser: more could be an include.
    if (!inner.contains("\\") || inner.replace("\\\\", "").replace("\\\"", "").contains("\"")) {
      return inner;
    }
    try {
      return ConfigFactory.parseString("value" + IS + value).getString("value");
    } catch (ConfigException e) {
      return inner;
    }
  }
}
