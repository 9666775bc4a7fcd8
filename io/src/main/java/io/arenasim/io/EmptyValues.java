package io.arenasim.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds a key of a HOCON file that has no value. The parser takes the next line for the value, and
 * so blames that line.
 */
public final class EmptyValues {
  private static final String QUOTED = "\"(?:[^\"\\\\\\n]++|\\\\.)*+\"";
  private static final String COMMENT = "(?:#|//)[^\\n]*+";
  private static final String KEY = "(?:[\\p{L}\\d_.-]++|" + QUOTED + ")";

  /** Strings and comments are matched only so that nothing inside them is. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"{3}[\\s\\S]*?\"{3,}|"
              + COMMENT
              + "|(?<key>"
              + KEY
              + ")(?<last>\\h*+[=:]\\h*+(?:"
              + COMMENT
              + ")?+(?=\\n|\\z))?");

  private static final Pattern BLANK = Pattern.compile("(?:\\s|\\h|" + COMMENT + ")*+");
  private static final Pattern NO_VALUE =
      Pattern.compile("\\z|[},]|include\\h|" + KEY + "\\h*+(?:[=:{]|\\+=)");

  private EmptyValues() {}

  /** A value that does begin on the next line is allowed. Errors call the text {@code name}. */
  public static void refuse(String text, String name) {
    Matcher token = TOKEN.matcher(text);
    while (token.find()) {
      if (token.group("last") != null && !hasValueFrom(text, token.end())) {
        long line = text.substring(0, token.end()).lines().count();
        throw new BadInputException(
            name
                + ":"
                + line
                + ": "
                + BadInputException.quote(token.group("key"))
                + " has no value");
      }
    }
  }

  private static boolean hasValueFrom(String text, int from) {
    Matcher blank = BLANK.matcher(text).region(from, text.length());
    int next = blank.lookingAt() ? blank.end() : from;
    return !NO_VALUE.matcher(text).region(next, text.length()).lookingAt();
  }
}
