package io.arenasim.experiments.calibrate;

import io.arenasim.experiments.calibrate.CostFit.Unknown;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** Fits the costs that no probe can isolate to the timings of real loads. */
public final class ProfileFit {
  private static final List<Unknown> UNCONTENDED =
      List.of(new Unknown(Cost.TCACHE_CALL, 1.4), new Unknown(Cost.CHUNK_STEP, 1.4));
  private static final List<Unknown> CONTENDED =
      List.of(
          new Unknown(Cost.LINE_WAIT, 1.3),
          new Unknown(Cost.PREFETCH_WAIT, 1.8),
          new Unknown(Cost.LINE_SPREAD, 1.6),
          new Unknown(Cost.FASTBIN_WAIT, 1.3),
          new Unknown(Cost.COLD_LINE, 1.5),
          new Unknown(Cost.FUTEX_CHECK, 1.3),
          new Unknown(Cost.HOLD_STALL_GAP, 3),
          new Unknown(Cost.FUTEX_STALL, 2.5));
  private static final List<Unknown> CROWDED = List.of(new Unknown(Cost.PREEMPT_DELAY, 1.6));

  /** Real sleeps vary about twice as much as real times do. */
  private static final double SLEEPS_WEIGHT = 0.6;

  /**
   * Slopes are taken from this fraction of a load's calls. The errors themselves cannot be: a part
   * has all of the start, when heaps grow under the lock and many of its sleeps happen.
   */
  private static final int BRIEF_DIVISOR = 8;

  /** But in fewer calls than this, a run would have hardly any sleeps after its start. */
  private static final long LEAST_BRIEF_CALLS = 60_000;

  /** Simulates {@code load}, which is the aim's own or a part of it. */
  private interface Comparison {
    DoubleStream logErrors(Machine machine, Load.Timing aim, Load load);
  }

  private final LoadSimulator simulator;
  private final Runnable onTrial;

  public ProfileFit(LoadSimulator simulator, Runnable onTrial) {
    this.simulator = simulator;
    this.onTrial = onTrial;
  }

  /** Fits the costs of a call to the run times of threads that share nothing. */
  public Machine apart(Machine first, List<Load.Timing> timings) {
    return fit(
        first,
        UNCONTENDED,
        timings.stream().filter(real -> real.load().preset().equals(Load.CHURN)).toList(),
        (machine, real, load) ->
            DoubleStream.of(
                Math.log(simulator.apartNs(machine, load, real.pauseNs()) / real.apartNs())));
  }

  /** Fits the costs of contention to the runs with one arena and a core for each thread. */
  public Machine together(Machine first, List<Load.Timing> timings) {
    List<Load.Timing> aims = timings.stream().filter(real -> !real.load().isCrowded()).toList();
    return fit(first, CONTENDED, aims, this::togetherErrors);
  }

  /** Fits the scheduler to the other runs. A part of one is mostly chance, so all are run whole. */
  public Machine crowded(Machine first, List<Load.Timing> timings) {
    List<Load.Timing> aims = timings.stream().filter(real -> real.load().isCrowded()).toList();
    CostFit.LogErrors whole = errors(aims, this::togetherErrors, UnaryOperator.identity());
    return CostFit.of(first, CROWDED, whole, whole);
  }

  private DoubleStream togetherErrors(Machine machine, Load.Timing aim, Load load) {
    LoadSimulator.Together run = simulator.together(machine, load, aim.pauseNs());
    return DoubleStream.of(
        Math.log(run.ns() / aim.togetherNs()),
        SLEEPS_WEIGHT * Math.log(ProfileCheck.sleepsRatio(run.sleeps(), aim.sleeps())));
  }

  private Machine fit(
      Machine first, List<Unknown> unknowns, List<Load.Timing> aims, Comparison comparison) {
    return CostFit.of(
        first,
        unknowns,
        errors(aims, comparison, UnaryOperator.identity()),
        errors(aims, comparison, ProfileFit::briefly));
  }

  private CostFit.LogErrors errors(
      List<Load.Timing> aims, Comparison comparison, UnaryOperator<Load> part) {
    return machine -> {
      onTrial.run();
      return aims.parallelStream()
          .flatMapToDouble(aim -> comparison.logErrors(machine, aim, part.apply(aim.load())))
          .toArray();
    };
  }

  private static Load briefly(Load load) {
    long calls = Math.max(LEAST_BRIEF_CALLS, load.calls() / BRIEF_DIVISOR);
    return load.withCalls(Math.min(load.calls(), calls));
  }
}
