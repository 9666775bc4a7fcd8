package io.arenasim.engine.lock;

import java.util.SplittableRandom;

/**
 * Varies a cost about its mean. With fixed costs, two threads can fall into step and collide at
 * every call for ever, where real ones soon drift apart.
 */
public final class Jitter {
  private static final int BITS = 10;

  private final SplittableRandom random;

  /** Equal streams give equal series. */
  public Jitter(long stream) {
    random = new SplittableRandom(stream);
  }

  /** As {@link #around} for this part of the cost. The rest is fixed. */
  public long partly(long meanNs, long percent) {
    long partNs = meanNs * percent / 100;
    return meanNs - partNs + around(partNs);
  }

  /** Evenly between half and one and a half times the mean. */
  public long around(long meanNs) {
    return meanNs / 2 + ((meanNs * (random.nextLong() >>> -BITS)) >>> BITS);
  }

  /** Mostly short and now and then several times the mean: nearly an exponential distribution. */
  public long skewed(long meanNs) {
    long bits = random.nextLong();
    // Each further span is half as likely, so the mean is one and a half spans.
    long spans = ((long) Long.numberOfLeadingZeros(bits) << BITS) + (bits & ((1 << BITS) - 1));
    return (meanNs * spans * 2 / 3) >>> BITS;
  }

  /** A whole number from 0 to {@code bound - 1}. */
  public int below(int bound) {
    return random.nextInt(bound);
  }
}
