package io.arenasim.host.calibrate;

import io.arenasim.host.calibrate.SurveyRounds.Elsewhere;
import io.arenasim.host.calibrate.SurveyRounds.Round;
import io.arenasim.io.FailureException;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Repeats the probes and some loads until their figures are stable. They take turns, in rounds, so
 * that a slow spell of the host weighs on all alike. A round counts only if the machine was idle.
 */
public final class HostSurvey {
  static final int MIN_ROUNDS = 12;
  private static final long PATIENCE_NS = 60_000_000_000L;

  /** If the cores were moved about, so that fewer rounds than this count, it goes on for longer. */
  private static final int FEW_ROUNDS = 6;

  private static final long MOVED_PATIENCE_NS = 80_000_000_000L;

  private static final int LEAST_IDLE_ROUNDS = 4;

  /** A machine that allows no round in this time is refused without waiting longer. */
  private static final long BUSY_PATIENCE_NS = 7_000_000_000L;

  /** One rival process on two cores leaves three quarters at best. */
  private static final double IDLE_SHARE = 0.8;

  /** What a survey measures with. */
  public interface Instruments {
    long nowNs();

    /** The share of the cores' time that a process gets just now. */
    double freeShare();

    Readings probe();

    List<PlacedSample> timeLoads();
  }

  /**
   * The probed profile, and each load's typical timing, with the cores where they usually are.
   *
   * @param factorElsewhere by how much times differed at most while the cores were elsewhere, or 1
   */
  public record Figures(Machine probed, List<Load.Timing> timings, double factorElsewhere) {}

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
    while (!isOver(instruments.nowNs() - startNs)) {
      if (wasIdle || isForced) {
        progress.accept("measuring, round " + (all.size() + 1));
        wasIdle = takeRound(wasIdle);
      } else {
        progress.accept("waiting for idle cores");
        wasIdle = isIdle();
      }
    }
    List<Round> rounds = counted();
    if (!isForced && rounds.size() < LEAST_IDLE_ROUNDS && leastShare < IDLE_SHARE) {
      throw new FailureException(
          whyBusy() + "; calibrate when it is idle, or give --force to measure it as it is");
    }
    SurveyRounds found = new SurveyRounds(rounds);
    Machine probed = found.probed();
    if (rounds.size() > idle.size()) {
      warnings.accept(whyBusy() + ", so the profile may be wrong");
    } else if (!found.doEarlyAndLateAgree()) {
      warnings.accept(
          "the figures did not settle in "
              + rounds.size()
              + " rounds: this machine's speed varies, and the profile holds its average");
    }
    Optional<Elsewhere> elsewhere = found.elsewhere();
    elsewhere.ifPresent(other -> warnings.accept(whyUnsure(probed, other)));
    return new Figures(probed, found.timings(), elsewhere.map(Elsewhere::worstFactor).orElse(1.0));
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

  private boolean isOver(long elapsedNs) {
    if (counted().isEmpty()) {
      return leastShare < IDLE_SHARE && !isForced && elapsedNs > BUSY_PATIENCE_NS;
    }
    SurveyRounds rounds = new SurveyRounds(counted());
    boolean hasMoved = rounds.depth() < Math.min(FEW_ROUNDS, counted().size());
    return elapsedNs > (hasMoved ? MOVED_PATIENCE_NS : PATIENCE_NS)
        || (rounds.depth() >= MIN_ROUNDS && rounds.doEarlyAndLateAgree());
  }

  private static String whyUnsure(Machine probed, Elsewhere other) {
    return String.format(
        Locale.ROOT,
        "this machine's cores are moved about: a cache line passed between them in %d ns most of"
            + " the time, and in %.0f ns for %.0f%% of it. The profile holds for the first. In the"
            + " second, times with one arena differed by a factor of up to %.1f",
        probed.ns(Cost.LINE_TRANSFER),
        other.transferNs(),
        100 * other.share(),
        other.worstFactor());
  }

  private String whyBusy() {
    return "this machine is busy: other work took up to "
        + Math.round(100 * (1 - leastShare))
        + "% of its cores' time";
  }
}
