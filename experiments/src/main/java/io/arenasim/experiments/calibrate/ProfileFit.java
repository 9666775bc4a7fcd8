package io.arenasim.experiments.calibrate;

import io.arenasim.experiments.calibrate.CostFit.Unknown;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.stream.DoubleStream;

/** Fits the costs that no probe can isolate to the timings of real loads. */
public final class ProfileFit {
  private static final List<Unknown> UNCONTENDED =
      List.of(new Unknown(Cost.TCACHE_CALL, 1.4), new Unknown(Cost.CHUNK_STEP, 1.4));
  private static final List<Unknown> CONTENDED =
      List.of(
          new Unknown(Cost.LINE_WAIT, 1.3),
          new Unknown(Cost.FASTBIN_WAIT, 1.3),
          new Unknown(Cost.FUTEX_CHECK, 1.3),
          new Unknown(Cost.HOLD_STALL_GAP, 3),
          new Unknown(Cost.FUTEX_STALL, 2.5),
          new Unknown(Cost.SLEEP_IDLE, 4));

  /** Real sleeps vary about twice as much as real times do. */
  private static final double SLEEPS_WEIGHT = 0.6;

  /**
   * Real runs must be long: in a short one, a thread that gets ahead once leaves its rival alone at
   * the end. The model is steadier, so a trial simulates only this fraction of their calls.
   */
  private static final int TRIAL_DIVISOR = 6;

  /** But in fewer calls than this, a trial would have hardly any sleeps after its start. */
  private static final long LEAST_TRIAL_CALLS = 60_000;

  /**
   * What a trial of part of a load should give. A part has all of the start, when heaps grow under
   * the lock, so its share of the time and the sleeps is simulated rather than assumed.
   */
  private record Aim(Load part, double pauseNs, double togetherNs, double sleeps) {}

  private final LoadSimulator simulator;
  private final Runnable onTrial;

  public ProfileFit(LoadSimulator simulator, Runnable onTrial) {
    this.simulator = simulator;
    this.onTrial = onTrial;
  }

  /** Fits the costs of a call to the run times with glibc's own arenas. */
  public Machine apart(Machine first, List<Load.Timing> timings) {
    return CostFit.of(
        first,
        UNCONTENDED,
        machine -> {
          onTrial.run();
          return timings.parallelStream()
              .mapToDouble(real -> Math.log(simulator.apartNs(machine, real) / real.apartNs()))
              .toArray();
        });
  }

  /** Fits the costs of contention to the slowdowns and the sleeps with one arena. */
  public Machine together(Machine first, List<Load.Timing> timings) {
    List<Aim> aims = timings.parallelStream().map(real -> aimFor(first, real)).toList();
    return CostFit.of(
        first,
        CONTENDED,
        machine -> {
          onTrial.run();
          return aims.parallelStream().flatMapToDouble(aim -> logErrors(machine, aim)).toArray();
        });
  }

  private Aim aimFor(Machine machine, Load.Timing real) {
    long calls = real.load().calls();
    Load part =
        real.load().withCalls(Math.min(calls, Math.max(LEAST_TRIAL_CALLS, calls / TRIAL_DIVISOR)));
    Load.Timing whole = simulator.predict(machine, real);
    LoadSimulator.Together ofPart = simulator.together(machine, part, real.pauseNs());
    return new Aim(
        part,
        real.pauseNs(),
        ofPart.ns() * real.slowdown() / whole.slowdown(),
        (ofPart.sleeps() + 1) / ProfileCheck.sleepsRatio(whole.sleeps(), real.sleeps()));
  }

  private DoubleStream logErrors(Machine machine, Aim aim) {
    LoadSimulator.Together trial = simulator.together(machine, aim.part(), aim.pauseNs());
    return DoubleStream.of(
        Math.log(trial.ns() / aim.togetherNs()),
        SLEEPS_WEIGHT * Math.log((trial.sleeps() + 1) / aim.sleeps()));
  }
}
