package io.arenasim.host.verify;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares placement listings: exactly, but for {@code rss=}, which may be off by 1% or 16 KiB. */
public final class Listings {
  private static final String END = "(end)";
  private static final Pattern WITH_RSS = Pattern.compile("(.*) rss=(\\d{1,18})");
  private static final long RSS_SLACK_BYTES = 16 << 10;

  /** Two lines that disagree, and which result they are, from 1. */
  public record Difference(long result, String expected, String actual) {
    @Override
    public String toString() {
      return "result " + result + ": glibc gives '" + expected + "', got '" + actual + "'";
    }
  }

  private Listings() {}

  public static Optional<Difference> firstDifference(Path expected, Path actual) {
    try (BufferedReader wanted = Files.newBufferedReader(expected);
        BufferedReader got = Files.newBufferedReader(actual)) {
      for (long result = 1; ; result++) {
        String want = nextLine(wanted);
        String have = nextLine(got);
        if (!agree(want, have)) {
          return Optional.of(new Difference(result, want, have));
        }
        if (want.equals(END)) {
          return Optional.empty();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The next line of a listing, or "(end)". */
  public static String nextLine(BufferedReader listing) throws IOException {
    return Objects.requireNonNullElse(listing.readLine(), END).strip();
  }

  public static boolean agree(String expected, String actual) {
    if (expected.equals(actual)) {
      return true;
    }
    Matcher want = WITH_RSS.matcher(expected);
    Matcher got = WITH_RSS.matcher(actual);
    if (!want.matches() || !got.matches() || !want.group(1).equals(got.group(1))) {
      return false;
    }
    long rssBytes = Long.parseLong(want.group(2));
    long errorBytes = Math.abs(rssBytes - Long.parseLong(got.group(2)));
    return errorBytes <= Math.max(rssBytes / 100, RSS_SLACK_BYTES);
  }
}
