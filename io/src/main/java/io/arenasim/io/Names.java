package io.arenasim.io;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Looks up names that users type, and suggests the nearest valid one. */
public final class Names {
  private static final int LONGEST_COMPARED = 100;

  private Names() {}

  /** The complaint about a {@code what} called {@code name} that is not among {@code valid}. */
  public static BadInputException unknown(String what, String name, Collection<String> valid) {
    String typed = name.substring(0, Math.min(name.length(), LONGEST_COMPARED));
    String hint =
        valid.stream()
            .sorted()
            .min(Comparator.comparing(candidate -> distance(typed, candidate)))
            .filter(nearest -> isLikelyMeant(typed, nearest))
            .map(nearest -> "; did you mean '" + nearest + "'?")
            .orElse("");
    return new BadInputException("unknown " + what + " " + BadInputException.quote(name) + hint);
  }

  /** The one of {@code choices} whose {@code toString} is {@code name}, in any case. */
  public static <T> T choose(String what, String name, T[] choices) {
    for (T choice : choices) {
      if (String.valueOf(choice).equalsIgnoreCase(name.strip())) {
        return choice;
      }
    }
    List<String> valid = Arrays.stream(choices).map(String::valueOf).toList();
    throw new BadInputException(
        unknown(what, name, valid).getMessage() + " (one of " + String.join(", ", valid) + ")");
  }

  /** A name that shares less than half of its letters with the typed one would only mislead. */
  private static boolean isLikelyMeant(String typed, String name) {
    return 2 * distance(typed, name) <= Math.max(typed.length(), name.length())
        || name.toLowerCase(Locale.ROOT).contains(typed.toLowerCase(Locale.ROOT));
  }

  /** Two swapped letters count as one mistake. */
  private static int distance(String left, String right) {
    return new DamerauLevenshteinDistance()
        .apply(left.toLowerCase(Locale.ROOT), right.toLowerCase(Locale.ROOT));
  }
}
