package io.arenasim.workloads.generator.random;

import java.util.List;

/** A source of sizes, counts, lifetimes or times. Ranges include both ends. */
public sealed interface Distribution {
  Distribution ZERO = new Constant(0);

  long draw(RandomStream random);

  record Constant(long value) implements Distribution {
    @Override
    public long draw(RandomStream random) {
      return value;
    }
  }

  record Uniform(long min, long max) implements Distribution {
    @Override
    public long draw(RandomStream random) {
      return min + random.below(max - min + 1);
    }
  }

  /** Each doubling is as likely as any other. */
  record Logarithmic(long min, long max) implements Distribution {
    @Override
    public long draw(RandomStream random) {
      double ratio = ((double) max + 1) / (double) min;
      return Math.min(max, (long) ((double) min * StrictMath.pow(ratio, random.fraction())));
    }
  }

  /** A value twice as large is a quarter as likely. */
  record InverseSquare(long min, long max) implements Distribution {
    @Override
    public long draw(RandomStream random) {
      double width = 1 - (double) min / ((double) max + 1);
      return Math.min(max, (long) ((double) min / (1 - random.fraction() * width)));
    }
  }

  record Exponential(long mean) implements Distribution {
    @Override
    public long draw(RandomStream random) {
      return Math.round((double) -mean * StrictMath.log(1 - random.fraction()));
    }
  }

  /** One of {@code parts}, each as likely as its step in the running totals {@code upTo}. */
  record Mix(long[] upTo, List<Distribution> parts) implements Distribution {
    @Override
    public long draw(RandomStream random) {
      long roll = random.below(upTo[upTo.length - 1]);
      int part = 0;
      while (roll >= upTo[part]) {
        part++;
      }
      return parts.get(part).draw(random);
    }
  }
}
