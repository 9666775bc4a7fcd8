package io.arenasim.workloads.generator;

import java.util.List;

/** A source of sizes, counts, lifetimes or times. Ranges include both ends. */
sealed interface Distribution {
  Distribution ZERO = new Constant(0);

  long draw(Dice dice);

  record Constant(long value) implements Distribution {
    @Override
    public long draw(Dice dice) {
      return value;
    }
  }

  record Uniform(long min, long max) implements Distribution {
    @Override
    public long draw(Dice dice) {
      return min + dice.below(max - min + 1);
    }
  }

  /** Each doubling is as likely as any other. */
  record Logarithmic(long min, long max) implements Distribution {
    @Override
    public long draw(Dice dice) {
      double ratio = ((double) max + 1) / (double) min;
      return Math.min(max, (long) ((double) min * StrictMath.pow(ratio, dice.fraction())));
    }
  }

  /** A value twice as large is a quarter as likely. */
  record InverseSquare(long min, long max) implements Distribution {
    @Override
    public long draw(Dice dice) {
      double width = 1 - (double) min / ((double) max + 1);
      return Math.min(max, (long) ((double) min / (1 - dice.fraction() * width)));
    }
  }

  record Exponential(long mean) implements Distribution {
    @Override
    public long draw(Dice dice) {
      return Math.round((double) -mean * StrictMath.log(1 - dice.fraction()));
    }
  }

  /** One of {@code parts}, each as likely as its step in the running totals {@code upTo}. */
  record Mix(long[] upTo, List<Distribution> parts) implements Distribution {
    @Override
    public long draw(Dice dice) {
      long roll = dice.below(upTo[upTo.length - 1]);
      int part = 0;
      while (roll >= upTo[part]) {
        part++;
      }
      return parts.get(part).draw(dice);
    }
  }
}
