package io.arenasim.benchmarks;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import io.arenasim.experiments.calibrate.Calibration;
import io.arenasim.experiments.calibrate.LoadSimulator;
import io.arenasim.experiments.calibrate.ProfileCheck;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Machine;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Prints what one calibration predicts for {@code arena_max=1}, on loads that it never ran. */
final class Contention {
  private static final int ROUNDS = 9;
  private static final int LOADS = 24;
  private static final long SEED = Long.getLong("seed", 1);
  private static final ConfigParseOptions MUST_EXIST =
      ConfigParseOptions.defaults().setAllowMissing(false);

  private Contention() {}

  /** The argument, if there is one, is a machine profile to use in place of a new one. */
  public static void main(String[] args) {
    try (LocalSystem local = LocalSystem.start()) {
      LoadSimulator simulator = new LoadSimulator(local.system());
      Machine machine = profile(args, simulator);
      List<Load> loads = RandomLoads.of(SEED, Calibration.cores(), LOADS);
      List<Load.Timing> all = new ArrayList<>();
      for (int round = 0; round < ROUNDS; round++) {
        loads.forEach(load -> all.add(load.sample().timing()));
      }
      List<Load.Timing> real = loads.stream().map(load -> medianOf(load, all)).toList();
      System.out.print(ProfileCheck.of(simulator, machine, real).table());
    }
  }

  static Machine profile(String[] args, LoadSimulator simulator) {
    return args.length > 0
        ? Machine.of(ConfigFactory.parseFile(new File(args[0]), MUST_EXIST))
        : new Calibration(simulator, step -> {}).measure(false, System.err::println).machine();
  }

  private static Load.Timing medianOf(Load load, List<Load.Timing> all) {
    List<Load.Timing> own = all.stream().filter(timing -> timing.load().equals(load)).toList();
    return new Load.Timing(
        load,
        median(own, Load.Timing::apartNs),
        median(own, Load.Timing::togetherNs),
        median(own, Load.Timing::sleeps),
        median(own, Load.Timing::pauseNs));
  }

  private static double median(List<Load.Timing> timings, ToDoubleFunction<Load.Timing> figure) {
    return timings.stream().mapToDouble(figure).sorted().toArray()[timings.size() / 2];
  }
}
