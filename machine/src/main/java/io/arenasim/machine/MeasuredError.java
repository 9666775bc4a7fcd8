package io.arenasim.machine;

/**
 * How far a profile's predictions were from real runs that it was not fitted to. Each figure is the
 * percentage by which the larger of prediction and reality exceeds the smaller.
 *
 * @param timePercent the median for run times; zero if nothing was measured
 * @param slowdownPercent the median for the slowdown that {@code arena_max=1} causes
 */
public record MeasuredError(long timePercent, long worstTimePercent, long slowdownPercent) {
  public static final long MAX_PERCENT = 1_000_000;
  public static final MeasuredError UNKNOWN = new MeasuredError(0, 0, 0);

  public boolean isKnown() {
    return timePercent > 0;
  }
}
