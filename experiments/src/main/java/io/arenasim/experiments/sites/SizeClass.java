package io.arenasim.experiments.sites;

import io.arenasim.experiments.json.Stored;

/** The requests whose sizes lie between the same two powers of two. */
public record SizeClass(
    @Stored.Count long minBytes, @Stored.Count long maxBytes, @Stored.Count long calls) {

  static SizeClass of(int binaryDigits, long calls) {
    return new SizeClass((1L << binaryDigits) >>> 1, (1L << binaryDigits) - 1, calls);
  }
}
