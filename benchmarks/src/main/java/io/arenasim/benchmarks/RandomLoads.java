package io.arenasim.benchmarks;

import io.arenasim.host.calibrate.Load;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws loads from a seed, so that anyone can check the model on runs that nobody has seen. */
final class RandomLoads {
  private static final int[] THREADS = {2, 2, 3, 4, 4, 6, 8, 8, 12, 16};

  private static final int[] SLOTS = {16, 64, 64, 256, 1024};
  private static final int[] BATCHES = {64, 256, 256, 1024, 4096};
  private static final int ONE_SIZE_IN = 5;

  /** One load in so many frees across threads, and one in so many pauses. */
  private static final int ONE_IN = 3;

  /** The largest request that tcache serves. */
  private static final int TCACHE_BYTES = 1032;

  private final SplittableRandom random;
  private final int cores;

  private RandomLoads(long seed, int cores) {
    this.random = new SplittableRandom(seed);
    this.cores = cores;
  }

  static List<Load> of(long seed, int cores, int count) {
    RandomLoads loads = new RandomLoads(seed, cores);
    return IntStream.range(0, count)
        .mapToObj(index -> loads.draw(index % ONE_IN == 0))
        .sorted(Comparator.comparing(Load::preset).thenComparing(Load::minBytes))
        .toList();
  }

  private Load draw(boolean freesAcrossThreads) {
    int threads = oneOf(THREADS);
    int minBytes = byRatio(24, freesAcrossThreads ? 3000 : 10_000);
    // Churn of one size that tcache serves never takes a lock.
    boolean mayBeOneSize = freesAcrossThreads || minBytes > TCACHE_BYTES;
    boolean isOneSize = mayBeOneSize && random.nextInt(ONE_SIZE_IN) == 0;
    int maxBytes = isOneSize ? minBytes : (int) (minBytes * random.nextDouble(1.5, 3));
    long pauseNs = random.nextInt(ONE_IN) == 0 ? byRatio(100, 2000) : 0;
    long callNs = (maxBytes <= TCACHE_BYTES ? 30L : 150L) * (freesAcrossThreads ? 3 : 1);
    // A few tenths of a second with one arena.
    long calls = byRatio(150, 450) * 1_000_000L / (callNs + pauseNs / cores);
    Load load =
        freesAcrossThreads
            ? Load.xmalloc(cores, threads + threads % 2, calls, minBytes, maxBytes)
            : Load.churn(cores, threads, calls, minBytes, maxBytes);
    return load.withBlocks(oneOf(freesAcrossThreads ? BATCHES : SLOTS)).pausing(pauseNs);
  }

  private int oneOf(int[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Each doubling within the range is as likely as another. */
  private int byRatio(int least, int most) {
    return (int) Math.exp(random.nextDouble(Math.log(least), Math.log(most)));
  }
}
