package io.arenasim.experiments.calibrate;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.host.calibrate.HostInstruments;
import io.arenasim.host.calibrate.HostSurvey;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes this host's profile: probes it, fits the rest to some loads, and checks it on others. */
public final class Calibration {
  /** More cores would only make it slower. */
  private static final int MAX_CORES = 8;

  private static final List<Cost> UNCONTENDED = List.of(Cost.TCACHE_CALL, Cost.CHUNK_STEP);
  private static final List<Cost> CONTENDED =
      List.of(Cost.LINE_WAIT, Cost.FUTEX_CHECK, Cost.FUTEX_STALL, Cost.SLEEP_IDLE);

  /** Real sleeps vary several times as much as real times do. */
  private static final double SLEEPS_WEIGHT = 0.4;

  /**
   * Real runs must be long: in a short one, a thread that gets ahead once leaves its rival alone at
   * the end. The model is steadier, so a trial simulates only this fraction of their calls.
   */
  private static final int TRIAL_DIVISOR = 5;

  /** The profile, which holds the gist of its check, and the check itself. */
  public record Outcome(Machine machine, ProfileCheck check) {}

  private final LoadSimulator simulator;
  private final Consumer<String> progress;
  private int trials;

  public Calibration(LoadSimulator simulator, Consumer<String> progress) {
    this.simulator = simulator;
    this.progress = progress;
  }

  /** The cores that loads run on. */
  public static int cores() {
    return Math.min(MAX_CORES, Runtime.getRuntime().availableProcessors());
  }

  /**
   * @param isForced whether to measure a busy machine too
   */
  public Outcome measure(boolean isForced, Consumer<String> warnings) {
    int cores = cores();
    List<Load> fitted = loadsToFit(cores);
    List<Load> all = Stream.concat(fitted.stream(), loadsToCheck(cores).stream()).toList();
    HostSurvey.Figures real =
        new HostSurvey(new HostInstruments(cores, all), isForced).take(progress, warnings);
    List<Load.Timing> toFit = real.timings().subList(0, fitted.size());
    Machine machine = fitUncontended(real.probed(), toFit);
    if (cores > 1) {
      machine = fitContended(machine, toFit);
    } else {
      warnings.accept(
          "only one core is available, so the costs between cores are the shipped ones");
    }
    progress.accept("checking the profile on other runs");
    ProfileCheck check =
        ProfileCheck.of(simulator, machine, real.timings().subList(fitted.size(), all.size()));
    return new Outcome(machine.with(check.error()), check);
  }

  /** From rare locking to constant locking, with a core for each thread and with too few. */
  private static List<Load> loadsToFit(int cores) {
    return List.of(
        Load.churn(cores, 2, 2_400_000, 100, 220),
        Load.churn(cores, 2, 320_000, 1500, 3500),
        Load.churn(cores, cores, 160_000, 4000, 9000).pausing(200),
        Load.churn(cores, 3 * cores, 320_000, 2500, 7000),
        Load.churn(cores, 2 * cores, 200_000, 700, 2500).pausing(100));
  }

  private static List<Load> loadsToCheck(int cores) {
    return List.of(
        Load.churn(cores, 2, 280_000, 6000, 12_000),
        Load.churn(cores, 2, 100_000, 1100, 2200).pausing(600),
        Load.churn(cores, 2 * cores, 2_400_000, 48, 160),
        Load.churn(cores, 4 * cores, 240_000, 1200, 2400),
        Load.xmalloc(cores, 4 * cores, 120_000, 200, 600));
  }

  private Machine fitUncontended(Machine probed, List<Load.Timing> timings) {
    return CostFit.of(
        probed,
        UNCONTENDED,
        machine -> {
          noteTrial();
          return timings.parallelStream()
              .mapToDouble(real -> Math.log(simulator.apartNs(machine, real) / real.apartNs()))
              .toArray();
        });
  }

  private Machine fitContended(Machine first, List<Load.Timing> timings) {
    double[] apartNs =
        timings.parallelStream().mapToDouble(real -> simulator.apartNs(first, real)).toArray();
    return CostFit.of(
        first,
        CONTENDED,
        machine -> {
          noteTrial();
          return IntStream.range(0, timings.size())
              .parallel()
              .mapToObj(load -> logErrors(machine, timings.get(load), apartNs[load]))
              .flatMapToDouble(errors -> errors)
              .toArray();
        });
  }

  private DoubleStream logErrors(Machine machine, Load.Timing real, double apartNs) {
    Load part = real.load().withCalls(real.load().calls() / TRIAL_DIVISOR);
    RunResult together = simulator.together(machine, part, real.pauseNs());
    double slowdown = TRIAL_DIVISOR * (double) together.virtualNs() / apartNs;
    double sleeps = TRIAL_DIVISOR * (double) together.end().refusals().sleeps();
    double sleepsRatio = ProfileCheck.sleepsRatio(sleeps, real.sleeps());
    return DoubleStream.of(
        Math.log(slowdown / real.slowdown()), SLEEPS_WEIGHT * Math.log(sleepsRatio));
  }

  private void noteTrial() {
    progress.accept("fitting, trial " + ++trials);
  }
}
