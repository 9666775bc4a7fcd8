package io.arenasim.workloads.generator.random;

import java.util.SplittableRandom;

/** One thread's random stream, fixed by the run's seed and the thread's number. */
public final class RandomStream {
  /** What a {@link SplittableRandom} adds to its seed for each number. */
  private static final long SEED_STEP = 0x9e3779b97f4a7c15L;

  private final long firstSeed;
  private SplittableRandom bits;
  private long position;

  public RandomStream(long seed, int thread) {
    firstSeed = scramble(scramble(seed) + thread);
    bits = new SplittableRandom(firstSeed);
  }

  /** How many numbers it has given. */
  public long position() {
    return position;
  }

  /** Gives the same numbers again as it did from that position. */
  public void rewind(long earlier) {
    position = earlier;
    bits = new SplittableRandom(firstSeed + earlier * SEED_STEP);
  }

  /** From 0 to {@code bound - 1}, without a division. The bound is below 2^62. */
  public long below(long bound) {
    return Math.multiplyHigh(next() >>> 1, bound << 1);
  }

  /** From 0 up to 1, which never comes. */
  double fraction() {
    return (double) (next() >>> 11) * 0x1p-53;
  }

  private long next() {
    position++;
    return bits.nextLong();
  }

  private static long scramble(long seed) {
    return new SplittableRandom(seed).nextLong();
  }
}
