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
  private static final ConfigParseOptions MUST_EXIST =
      ConfigParseOptions.defaults().setAllowMissing(false);

  private Contention() {}

  /** The argument, if there is one, is a machine profile to use in place of a new one. */
  public static void main(String[] args) {
    try (LocalSystem local = LocalSystem.start()) {
      LoadSimulator simulator = new LoadSimulator(local.system());
      Machine machine = profile(args, simulator);
      List<Load> loads = loads(Calibration.cores());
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

  private static List<Load> loads(int cores) {
    return List.of(
        Load.churn(cores, 3, 6_600_000, 16, 104),
        Load.churn(cores, 15, 9_600_000, 40, 100),
        Load.churn(cores, 4, 6_000_000, 140, 340),
        Load.churn(cores, 8, 5_600_000, 320, 880),
        Load.churn(cores, 5, 1_500_000, 1000, 2700),
        Load.churn(cores, 2, 900_000, 1900, 4400),
        Load.churn(cores, 16, 3_200_000, 2300, 5400),
        Load.churn(cores, 10, 2_000_000, 1400, 4000),
        Load.churn(cores, 3, 900_000, 9000, 21_000),
        Load.churn(cores, 2, 400_000, 2800, 6400).pausing(300),
        Load.churn(cores, 13, 390_000, 2100, 3900).pausing(800),
        Load.churn(cores, 6, 150_000, 2600, 6000).pausing(3000),
        Load.xmalloc(cores, 2, 360_000, 700, 2200),
        Load.xmalloc(cores, 6, 2_000_000, 40, 112),
        Load.xmalloc(cores, 4, 400_000, 900, 2800).pausing(200),
        Load.xmalloc(cores, 12, 900_000, 160, 1000));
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
