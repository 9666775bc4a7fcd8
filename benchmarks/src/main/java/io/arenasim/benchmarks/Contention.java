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
        Load.churn(cores, 2, 6_400_000, 24, 88),
        Load.churn(cores, 13, 9_600_000, 48, 112),
        Load.churn(cores, 6, 6_000_000, 180, 420),
        Load.churn(cores, 7, 5_600_000, 260, 760),
        Load.churn(cores, 3, 1_200_000, 900, 2300),
        Load.churn(cores, 2, 900_000, 2600, 3800),
        Load.churn(cores, 16, 3_200_000, 1800, 4800),
        Load.churn(cores, 9, 1_800_000, 1200, 5600),
        Load.churn(cores, 4, 800_000, 11_000, 26_000),
        Load.churn(cores, 2, 400_000, 2400, 5200).pausing(450),
        Load.churn(cores, 11, 360_000, 1700, 3400).pausing(1200),
        Load.churn(cores, 5, 120_000, 3000, 7000).pausing(4000),
        Load.xmalloc(cores, 2, 400_000, 200, 1100),
        Load.xmalloc(cores, 10, 2_000_000, 24, 104),
        Load.xmalloc(cores, 4, 400_000, 1500, 3200).pausing(150),
        Load.xmalloc(cores, 14, 900_000, 300, 1500));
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
