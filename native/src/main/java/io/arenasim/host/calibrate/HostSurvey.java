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
  static final int MIN_ROUNDS = 8;
  private static final long PATIENCE_NS = 32_000_000_000L;

  /** A machine that allows no round in this time is refused without waiting longer. */
  private static final long BUSY_PATIENCE_NS = 7_000_000_000L;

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

    List<Load.Sample> timeLoads();
  }

  /** The probed profile, and each load's typical timing. */
  public record Figures(Machine probed, List<Load.Timing> timings) {}

  private record Round(Readings probes, List<Load.Sample> samples) {}

  private final Instruments instruments;
  private final boolean isForced;
  private final List<Round> all = new ArrayList<>();
  private final List<Round> idle = new ArrayList<>();
  private double leastShare = 1;

  /**
   * @param isForced whether to measure a machine that stays busy
   */
  public HostSurvey(Instruments instruments, boolean isForced) {
    this.instruments = instruments;
    this.isForced = isForced;
  }

  public Figures take(Consumer<String> progress, Consumer<String> warnings) {
    long startNs = instruments.nowNs();
    boolean wasIdle = isIdle();
    while (!isStable(counted()) && !isOutOfTime(instruments.nowNs() - startNs)) {
      if (wasIdle || isForced) {
        progress.accept("measuring, round " + (all.size() + 1));
        wasIdle = takeRound(wasIdle);
      } else {
        progress.accept("waiting for idle cores");
        wasIdle = isIdle();
      }
    }
    List<Round> rounds = counted();
    if (!isForced && rounds.size() < MIN_ROUNDS / 2 && leastShare < IDLE_SHARE) {
      throw new FailureException(
          whyBusy() + "; calibrate when it is idle, or give --force to measure it as it is");
    }
    if (rounds.size() > idle.size()) {
      warnings.accept(whyBusy() + ", so the profile may be wrong");
    } else if (!isStable(rounds)) {
      warnings.accept(
          "the figures did not settle in "
              + rounds.size()
              + " rounds: this machine's speed varies, and the profile holds its average");
    }
    return new Figures(
        Probes.profileOf(rounds.stream().map(Round::probes).toList()), meansOf(rounds));
  }

  /** Returns whether the machine is idle afterwards. */
  private boolean takeRound(boolean wasIdle) {
    Round round = new Round(instruments.probe(), instruments.timeLoads());
    boolean isIdle = isIdle();
    all.add(round);
    if (wasIdle && isIdle) {
      idle.add(round);
    }
    return isIdle;
  }

  /** Force may have been given only to replace a file, so it too prefers the idle rounds. */
  private List<Round> counted() {
    return isForced && 3 * idle.size() < all.size() ? all : idle;
  }

  private boolean isIdle() {
    double share = instruments.freeShare();
    leastShare = Math.min(leastShare, share);
    return share >= IDLE_SHARE;
  }

  private boolean isOutOfTime(long elapsedNs) {
    if (counted().isEmpty()) {
      return leastShare < IDLE_SHARE && !isForced && elapsedNs > BUSY_PATIENCE_NS;
    }
    return elapsedNs > PATIENCE_NS;
  }

  private static boolean isStable(List<Round> rounds) {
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
    return IntStream.range(0, rounds.get(0).samples().size())
        .mapToObj(load -> rounds.stream().map(round -> round.samples().get(load)).toList())
        .map(Load.Sample::typicalOf)
        .toList();
  }

  private String whyBusy() {
    return "this machine is busy: other work took up to "
        + Math.round(100 * (1 - leastShare))
        + "% of its cores' time";
  }
}
