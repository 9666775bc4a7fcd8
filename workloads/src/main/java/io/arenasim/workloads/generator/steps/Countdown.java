package io.arenasim.workloads.generator.steps;

import io.arenasim.workloads.generator.random.RandomStream;

/** What is left of a step's {@link Amount}, drawn afresh each time that the step starts. */
final class Countdown {
  private static final long NOT_STARTED = -1;

  private final Amount amount;
  private final RandomStream random;
  private long left = NOT_STARTED;

  Countdown(Amount amount, RandomStream random) {
    this.amount = amount;
    this.random = random;
  }

  /** Counts one off; false when none was left. A share is one of {@code whole} at the start. */
  boolean next(long whole) {
    if (left == NOT_STARTED) {
      left = amount.draw(random, whole);
    }
    return left-- > 0;
  }

  /** Counts some of what is {@link #left} off a step that has started, or puts them back. */
  void skip(int count) {
    left -= count;
  }

  long left() {
    return Math.max(0, left);
  }

  /** Ends the step early. Always false, as {@link #next} would be. */
  boolean stop() {
    left = NOT_STARTED;
    return false;
  }
}
