package io.arenasim.workloads.generator.steps;

import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.Distributions;
import io.arenasim.workloads.generator.random.RandomStream;
import java.util.Locale;

/** How many: a drawn count, no end, or a percentage of a whole that the step defines. */
public record Amount(Distribution distribution, boolean isShare) {
  public static Amount parse(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.equals("forever") || word.equals("all")) {
      return new Amount(new Distribution.Constant(Long.MAX_VALUE), false);
    }
    return word.endsWith("%")
        ? new Amount(new Distribution.Constant(Distributions.millionths(word)), true)
        : new Amount(Distributions.ofCounts(word), false);
  }

  /** A share is rounded up. */
  long draw(RandomStream random, long whole) {
    long drawn = distribution.draw(random);
    if (!isShare) {
      return drawn;
    }
    long ofRest = whole % Distributions.WHOLE * drawn + Distributions.WHOLE - 1;
    return whole / Distributions.WHOLE * drawn + ofRest / Distributions.WHOLE;
  }
}
