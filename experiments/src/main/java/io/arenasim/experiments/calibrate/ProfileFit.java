package io.arenasim.experiments.calibrate;

import io.arenasim.experiments.calibrate.CostFit.Unknown;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** Fits the costs that no probe can isolate to the timings of real loads. */
public final class ProfileFit {
  private static final double LIGHT_PULL = 0.15;
  private static final double FIRM_PULL = 0.4;

  private static final List<Unknown> UNCONTENDED =
      List.of(new Unknown(Cost.TCACHE_CALL, 1.4), new Unknown(Cost.CHUNK_STEP, 1.4));
  private static final List<Unknown> CONTENDED =
      List.of(
          new Unknown(Cost.LINE_WAIT, 1.3),
          new Unknown(Cost.FASTBIN_WAIT, 1.3),
          new Unknown(Cost.COLD_LINE, 1.5),
          new Unknown(Cost.OLD_HEADER, 2),
          new Unknown(Cost.PAGE_LOOKUP, 2, LIGHT_PULL),
          // Probed. Left free, it drifts up with the holds, and short holds then never cause a
          // sleep.
          new Unknown(Cost.FUTEX_CHECK, 1.3, 1),
          // Left free, the rest follow the chance in a few runs, and predict others worse.
          new Unknown(Cost.PREFETCH_WAIT, 1.4, FIRM_PULL),
          new Unknown(Cost.LINE_SPREAD, 1.6, FIRM_PULL),
          new Unknown(Cost.HOLD_STALL_GAP, 3, FIRM_PULL),
          new Unknown(Cost.FUTEX_SPREAD, 2.5, FIRM_PULL),
          new Unknown(Cost.FUTEX_STALL, 2.5, FIRM_PULL));

  private static final TrendFit OLD_HEADER = new TrendFit(Cost.OLD_HEADER, 0.25, 2.5);
  private static final TrendFit FASTBIN_RACE = new TrendFit(Cost.FASTBIN_RACE, 0.5, 3);

  /** Real sleeps vary more than real times do. */
  private static final double SLEEPS_WEIGHT = 0.8;

  private interface Comparison {
    DoubleStream logErrors(Machine machine, Load.Timing aim);
  }

  private final LoadSimulator simulator;
  private final Runnable onTrial;

  public ProfileFit(LoadSimulator simulator, Runnable onTrial) {
    this.simulator = simulator;
    this.onTrial = onTrial;
  }

  /** Fits the costs of a call to the run times of threads that share nothing, not even a core. */
  public Machine apart(Machine first, List<Load.Timing> timings) {
    // With one core, every load is crowded.
    int threads = timings.stream().mapToInt(real -> real.load().threads()).min().orElseThrow();
    Predicate<Load> isAim =
        load ->
            load.preset().equals(Load.CHURN) && (!load.isCrowded() || load.threads() == threads);
    return CostFit.of(first, UNCONTENDED, errors(timings, isAim, this::apartErrors));
  }

  /** Fits the costs of contention to the runs with one arena that are not largely chance. */
  public Machine together(Machine first, List<Load.Timing> timings) {
    return CostFit.of(
        first, CONTENDED, errors(timings, load -> !isByChance(load), this::togetherErrors));
  }

  /**
   * Fits what only crowded runs show: the race for the fastbins, in which it takes two producers to
   * make one sleep. It fits the old headers again too, since on some hosts blocks wait long enough
   * to leave the caches only while their consumer has no core.
   */
  public Machine crowded(Machine first, List<Load.Timing> timings) {
    Predicate<Load> hasQueue = load -> load.preset().equals(Load.XMALLOC);
    Predicate<Load> isFast = load -> load.maxBytes() <= Load.FASTBIN_BYTES;
    Machine machine =
        OLD_HEADER.from(
            first, errors(timings, hasQueue.and(isFast.negate()), this::togetherErrors));
    return FASTBIN_RACE.from(machine, errors(timings, hasQueue.and(isFast), this::togetherErrors));
  }

  /** Crowded producers and consumers may run one at a time for long spells, or never. */
  private static boolean isByChance(Load load) {
    return load.isCrowded() && load.pauseNs() == 0 && load.preset().equals(Load.XMALLOC);
  }

  private DoubleStream apartErrors(Machine machine, Load.Timing aim) {
    return DoubleStream.of(
        Math.log(simulator.apartNs(machine, aim.load(), aim.pauseNs()) / aim.apartNs()));
  }

  private DoubleStream togetherErrors(Machine machine, Load.Timing aim) {
    LoadSimulator.Together run = simulator.together(machine, aim.load(), aim.pauseNs());
    return DoubleStream.of(
        Math.log(run.ns() / aim.togetherNs()),
        SLEEPS_WEIGHT * Math.log(ProfileCheck.sleepsRatio(run.sleeps(), aim.sleeps())));
  }

  private CostFit.LogErrors errors(
      List<Load.Timing> timings, Predicate<Load> isAim, Comparison comparison) {
    List<Load.Timing> aims = timings.stream().filter(real -> isAim.test(real.load())).toList();
    return machine -> {
      onTrial.run();
      return aims.parallelStream()
          .flatMapToDouble(aim -> comparison.logErrors(machine, aim))
          .toArray();
    };
  }
}
