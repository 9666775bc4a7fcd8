package io.arenasim.engine.time;

/**
 * The peak of a sum whose changes arrive out of order, as they do when threads run ahead. Changes
 * wait in a ring with a slot for each nanosecond until time has passed them.
 */
final class PeakMeter {
  private final long[] changes;
  private final long[] occupied;
  private final int mask;
  private long settledNs;
  private long latestNs = -1;
  private long sum;
  private long peak;

  /** Takes changes up to {@code windowNs} after the last time settled. */
  PeakMeter(int windowNs) {
    int slots = Math.max(Long.SIZE, Integer.highestOneBit(windowNs - 1) * 2);
    changes = new long[slots];
    occupied = new long[slots / Long.SIZE];
    mask = slots - 1;
  }

  void add(long atNs, long change) {
    if (Long.compareUnsigned(atNs - settledNs, mask) > 0) {
      throw new IllegalStateException(
          "a change at " + atNs + " ns lies outside the window that opens at " + settledNs + " ns");
    }
    int slot = (int) atNs & mask;
    changes[slot] += change;
    occupied[slot >>> 6] |= 1L << slot;
    latestNs = Math.max(latestNs, atNs);
  }

  /** Promises that no change before {@code nowNs} is still to come. */
  void settle(long nowNs) {
    long endNs = Math.min(nowNs, latestNs + 1);
    for (long fromNs = settledNs; fromNs < endNs; fromNs = (fromNs | 63) + 1) {
      long range = -1L << fromNs;
      if (endNs <= (fromNs | 63)) {
        range &= (1L << endNs) - 1;
      }
      int word = ((int) fromNs & mask) >>> 6;
      for (long due = occupied[word] & range; due != 0; due &= due - 1) {
        int slot = word << 6 | Long.numberOfTrailingZeros(due);
        sum += changes[slot];
        changes[slot] = 0;
        peak = Math.max(peak, sum);
      }
      occupied[word] &= ~range;
    }
    settledNs = Math.max(settledNs, nowNs);
  }

  long peak() {
    return peak;
  }
}
