package io.arenasim.traces.reading;

import io.arenasim.io.BadInputException;
import java.util.regex.Pattern;

/** Recognises the listings of a process's memory that people mistake for a trace. */
public final class MemoryListings {
  private static final Pattern SIGN =
      Pattern.compile(
          String.join(
              "|",
              "^\\p{XDigit}{4,16}-\\p{XDigit}{4,16}\\s+[r-][w-][x-][sp]\\s",
              "^\\p{XDigit}{8,16}(\\s+\\d+K?){1,3}\\s+[r-][w-][x-][sp-]",
              "^Address\\s+(Kbytes|Perm)\\s",
              "^(<\\?xml[^>]*>\\s*)?<malloc version=",
              "^[^#/]*\\bsystem bytes\\s+=\\s+\\d+$"));

  private MemoryListings() {}

  /** Points to {@code diagnose} if the input begins like smaps, pmap or malloc's own listings. */
  public static void refuse(TraceInput input) {
    if (input.firstLines().stream().anyMatch(SIGN.asPredicate())) {
      throw new BadInputException(
          input.name()
              + ": lists a process's memory at one moment, and holds no calls to simulate;"
              + " 'arenasim diagnose' reads it");
    }
  }
}
