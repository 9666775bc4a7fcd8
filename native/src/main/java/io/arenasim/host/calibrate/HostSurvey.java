package io.arenasim.host.calibrate;

import io.arenasim.io.FailureException;
import io.arenasim.machine.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Repeats the probes and some loads until their figures are stable. They take turns, in rounds, so
 * that a slow spell of the host weighs on all alike. A round counts only if the machine was idle.
 */
public final class HostSurvey {
  static final int MIN_ROUNDS = 12;
  static final int MIN_FORCED_ROUNDS = 2;
  static final long PATIENCE_NS = 40_000_000_000L;

  /** A machine that allows no round in this time is refused without waiting longer. */
  static final long BUSY_PATIENCE_NS = 5_000_000_000L;

  /** One rival process on two cores leaves three quarters at best. */
  private static final double IDLE_SHARE = 0.8;

  /** The figures are stable when half of them agree this well between early and late rounds. */
  private static final double STABLE_FACTOR = 1.08;

  /** And when none differs by more than this. */
  private static final double STABLE_WORST_FACTOR = 1.5;

  /** What a survey measures with. */
  public interface Instruments {
    long nowNs();

    /** The share of the cores' time that a process gets just now. */
    double freeShare();

    Readings probe();

    List<Load.Timing> timeLoads();
  }

  /** The probed profile, and each load's mean timing. */
  public record Figures(Machine probed, List<Load.Timing> timings) {}

  private record Round(Readings probes, List<Load.Timing> timings) {}

  private final Instruments instruments;
  private final boolean isForced;
  private final List<Round> rounds = new ArrayList<>();
  private double leastShare = 1;

  /**
   * @param isForced whether rounds count on a busy machine too
   */
  public HostSurvey(Instruments instruments, boolean isForced) {
    this.instruments = instruments;
    this.isForced = isForced;
  }

  public Figures take(Consumer<String> progress, Consumer<String> warnings) {
    long startNs = instruments.nowNs();
    boolean wasIdle = isIdle();
    while (!isStable() && !isOutOfTime(startNs)) {
      progress.accept(
          wasIdle ? "measuring, round " + (rounds.size() + 1) : "waiting for idle cores");
      Round round = wasIdle ? new Round(instruments.probe(), instruments.timeLoads()) : null;
      wasIdle = isIdle();
      if (round != null && wasIdle) {
        rounds.add(round);
      } else if (rounds.isEmpty() && instruments.nowNs() - startNs > BUSY_PATIENCE_NS) {
        throw busy();
      }
    }
    if (!isForced && rounds.size() < MIN_ROUNDS && leastShare < IDLE_SHARE) {
      throw busy();
    }
    if (isForced && leastShare < IDLE_SHARE) {
      warnings.accept(whyBusy() + ", so the profile may be wrong");
    } else if (!isStable()) {
      warnings.accept(
          "the figures did not settle in "
              + rounds.size()
              + " rounds: this machine's speed varies, and the profile holds its average");
    }
    return new Figures(
        Probes.profileOf(rounds.stream().map(Round::probes).toList()), meansOf(rounds));
  }

  private boolean isIdle() {
    double share = instruments.freeShare();
    leastShare = Math.min(leastShare, share);
    return isForced || share >= IDLE_SHARE;
  }

  private boolean isOutOfTime(long startNs) {
    boolean hasEnough = rounds.size() >= (isForced ? MIN_FORCED_ROUNDS : 1);
    return hasEnough && instruments.nowNs() - startNs > PATIENCE_NS;
  }

  private boolean isStable() {
    if (rounds.size() < MIN_ROUNDS) {
      return false;
    }
    List<Load.Timing> early = meansOf(rounds.subList(0, rounds.size() / 2));
    List<Load.Timing> late = meansOf(rounds.subList(rounds.size() / 2, rounds.size()));
    double[] factors =
        IntStream.range(0, early.size())
            .mapToDouble(load -> early.get(load).slowdown() / late.get(load).slowdown())
            .map(ratio -> Math.max(ratio, 1 / ratio))
            .toArray();
    return StatUtils.percentile(factors, 50) <= STABLE_FACTOR
        && StatUtils.max(factors) <= STABLE_WORST_FACTOR;
  }

  private static List<Load.Timing> meansOf(List<Round> rounds) {
    return IntStream.range(0, rounds.get(0).timings().size())
        .mapToObj(load -> rounds.stream().map(round -> round.timings().get(load)).toList())
        .map(Load.Timing::meanOf)
        .toList();
  }

  private FailureException busy() {
    return new FailureException(
        whyBusy() + "; calibrate when it is idle, or give --force to measure it as it is");
  }

  private String whyBusy() {
    return "this machine is busy: other work took up to "
        + Math.round(100 * (1 - leastShare))
        + "% of its cores' time";
  }
}
