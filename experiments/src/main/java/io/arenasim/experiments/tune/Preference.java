package io.arenasim.experiments.tune;

import io.arenasim.experiments.results.Summary;
import java.util.Collection;
import java.util.Comparator;

/** What the user wants, and so which of two candidates is the better. */
public record Preference(Goal goal, double maxSlowdownPercent) {
  /** A setting must save more than this share of the process, and more than so many bytes. */
  private static final double PERCENT_PER_SETTING = 5;

  private static final long BYTES_PER_SETTING = 128 << 10;

  /** A smaller difference than this is not worth looking into. */
  private static final double NOTABLE_PERCENT = 3;

  /** What one that uses up the allowed slowdown must save on top of that. */
  private static final double PERCENT_FOR_SLOWDOWN = 5;

  private static final double LEAST_SLOWDOWN_SCALE = 2;

  private static final int FAR_PERCENT = 10;
  private static final int FAR_PERCENT_OF_BASELINE = 5;

  /** Under an rlimit, a setting can lower RSS merely by making allocations fail. */
  static boolean faresWorse(Summary run, Summary baseline) {
    return run.failedCalls() > baseline.failedCalls() || !run.outcome().equals(baseline.outcome());
  }

  /** Whether {@code bytes} is less than {@code thanBytes} by enough to matter. */
  static boolean isNotablyLess(long bytes, long thanBytes) {
    return (double) (thanBytes - bytes)
        > Math.max(BYTES_PER_SETTING, (double) bytes * NOTABLE_PERCENT / 100);
  }

  Candidate judge(Changes changes, Summary run, Summary baseline, Pricing pricing) {
    Slowdown slowdown = pricing.slowdownOf(run, baseline);
    boolean isAllowed = slowdown.worstPercent() <= maxSlowdownPercent && !faresWorse(run, baseline);
    return new Candidate(changes, run, slowdown, isAllowed);
  }

  /** The goal's figure for the whole process. */
  public long bytes(Candidate candidate) {
    return goal.processBytes(candidate.summary());
  }

  boolean isLeaner(Candidate candidate, Candidate than) {
    return isNotablyLess(bytes(candidate), bytes(than));
  }

  /** Whether it saves enough beyond {@code than} to be worth a change to the program, or a hint. */
  boolean isFarLeaner(Candidate candidate, Candidate than, Candidate baseline) {
    long savedBytes = bytes(than) - bytes(candidate);
    return isLeaner(candidate, than)
        && savedBytes * 100 > bytes(than) * FAR_PERCENT
        && savedBytes * 100 > bytes(baseline) * FAR_PERCENT_OF_BASELINE;
  }

  /** Whether anything is left to gain: no setting brings RSS below the program's own blocks. */
  boolean leavesMore(Candidate candidate) {
    Summary run = candidate.summary();
    long wasteBytes = goal.rssBytes(run) - goal.neededBytes(run);
    return isNotablyLess(bytes(candidate) - wasteBytes, bytes(candidate));
  }

  /** The least memory, once each has paid for its settings and its risk of slowdown. */
  Candidate best(Collection<Candidate> candidates) {
    return candidates.stream()
        .min(
            Comparator.comparingDouble(this::handicappedBytes)
                .thenComparingDouble(candidate -> candidate.slowdown().worstPercent()))
        .orElseThrow();
  }

  private double handicappedBytes(Candidate candidate) {
    double bytes = (double) bytes(candidate);
    double risk =
        Math.max(0, candidate.slowdown().worstPercent())
            / Math.max(LEAST_SLOWDOWN_SCALE, maxSlowdownPercent);
    double perSettingBytes = Math.max(BYTES_PER_SETTING, bytes * PERCENT_PER_SETTING / 100);
    return bytes * (1 + Math.min(1, risk) * PERCENT_FOR_SLOWDOWN / 100)
        + candidate.changes().size() * perSettingBytes;
  }
}
