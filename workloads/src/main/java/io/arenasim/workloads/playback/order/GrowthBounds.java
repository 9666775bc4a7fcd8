package io.arenasim.workloads.playback.order;

import java.util.Arrays;

/**
 * Bounds how high a total can rise when each thread changes it in its own order, and the threads
 * interleave in any way.
 */
final class GrowthBounds {
  private static final int ROUND = 0;
  private static final int NET = 1;
  private static final int HIGHEST = 2;
  private static final int LOWEST = 3;
  private static final int WORDS = 4;

  /** For each thread, its own changes so far. They count only if they are of this round. */
  private long[] threads = new long[WORDS];

  private long round;
  private long net;
  private long highestSum;
  private long lowestSum;
  private long widestRange;

  void clear() {
    round++;
    net = 0;
    highestSum = 0;
    lowestSum = 0;
    widestRange = 0;
  }

  void add(int thread, long change) {
    int at = placeOf(thread);
    long own = threads[at + NET] + change;
    threads[at + NET] = own;
    net += change;
    if (own > threads[at + HIGHEST]) {
      highestSum += own - threads[at + HIGHEST];
      threads[at + HIGHEST] = own;
    } else if (own < threads[at + LOWEST]) {
      lowestSum += own - threads[at + LOWEST];
      threads[at + LOWEST] = own;
    } else {
      return;
    }
    widestRange = Math.max(widestRange, threads[at + HIGHEST] - threads[at + LOWEST]);
  }

  /** No order rises further than when every thread is at its own highest. */
  long mostGrowth() {
    return highestSum;
  }

  /** Every order rises this far: by its end, or when one thread is highest and the rest lowest. */
  long leastGrowth() {
    return Math.max(Math.max(0, net), widestRange + lowestSum);
  }

  private int placeOf(int thread) {
    int at = thread * WORDS;
    if (at >= threads.length) {
      threads = Arrays.copyOf(threads, 2 * at);
    }
    if (threads[at + ROUND] != round) {
      Arrays.fill(threads, at, at + WORDS, 0);
      threads[at + ROUND] = round;
    }
    return at;
  }
}
