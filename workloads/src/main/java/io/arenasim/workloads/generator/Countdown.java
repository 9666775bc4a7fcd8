package io.arenasim.workloads.generator;

/** What is left of a step's {@link Amount}, drawn afresh each time that the step starts. */
final class Countdown {
  private static final long NOT_STARTED = -1;

  private final Amount amount;
  private final Dice dice;
  private long left = NOT_STARTED;

  Countdown(Amount amount, Dice dice) {
    this.amount = amount;
    this.dice = dice;
  }

  /** Counts one off; false when none was left. A share is one of {@code whole} at the start. */
  boolean next(long whole) {
    if (left == NOT_STARTED) {
      left = amount.draw(dice, whole);
    }
    return left-- > 0;
  }

  /** Counts one off a step that has started, unless that would end it. */
  boolean nextIfAny() {
    if (left == 0) {
      return false;
    }
    left--;
    return true;
  }

  /** Ends the step early. Always false, as {@link #next} would be. */
  boolean stop() {
    left = NOT_STARTED;
    return false;
  }
}
