package io.arenasim.workloads.generator.random;

import java.util.SplittableRandom;

/** One thread's random stream, fixed by the run's seed and the thread's number. */
public final class RandomStream {
  private final SplittableRandom bits;

  public RandomStream(long seed, int thread) {
    bits = new SplittableRandom(scramble(scramble(seed) + thread));
  }

  /** From 0 to {@code bound - 1}, without a division. The bound is below 2^62. */
  public long below(long bound) {
    return Math.multiplyHigh(bits.nextLong() >>> 1, bound << 1);
  }

  /** From 0 up to 1, which never comes. */
  double fraction() {
    return (double) (bits.nextLong() >>> 11) * 0x1p-53;
  }

  private static long scramble(long seed) {
    return new SplittableRandom(seed).nextLong();
  }
}
