package io.arenasim.benchmarks;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import io.arenasim.experiments.calibrate.Calibration;
import io.arenasim.experiments.calibrate.LoadSimulator;
import io.arenasim.experiments.calibrate.ProfileCheck;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.host.calibrate.HostInstruments;
import io.arenasim.host.calibrate.Load;
import io.arenasim.host.calibrate.PlacedSample;
import io.arenasim.host.calibrate.Placement;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Prints what one calibration predicts for {@code arena_max=1}, on loads that it never ran. */
final class Contention {
  private static final int ROUNDS = 9;
  private static final int MOST_ROUNDS = 40;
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
      double transferNs = (double) machine.ns(Cost.LINE_TRANSFER);
      List<PlacedSample> all = sample(loads, transferNs);
      Placement there = Placement.at(transferNs, all);
      if (there.fewestOf(loads) == 0) {
        throw new IllegalStateException("the cores are not placed as the profile says; calibrate");
      }
      System.out.print(check(simulator, machine, loads, there.samples()).table());
      int elsewhere = all.size() - there.samples().size();
      if (elsewhere > 0) {
        System.out.printf(
            "%nThat leaves out %d of %d real runs, in which a line transfer did not take about %.0f ns."
                + "%nWith the first %d runs of each load, wherever the cores were:%n",
            elsewhere, all.size(), transferNs, ROUNDS);
        List<PlacedSample> first = all.subList(0, ROUNDS * loads.size());
        System.out.print(check(simulator, machine, loads, first).gist());
      }
    }
  }

  static Machine profile(String[] args, LoadSimulator simulator) {
    return args.length > 0
        ? Machine.of(ConfigFactory.parseFile(new File(args[0]), MUST_EXIST))
        : new Calibration(simulator, step -> {}).measure(false, System.err::println).machine();
  }

  /** Runs each load again until it has enough runs with the cores placed as in the profile. */
  private static List<PlacedSample> sample(List<Load> loads, double transferNs) {
    List<PlacedSample> all = new ArrayList<>();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Placement there = Placement.at(transferNs, all);
      List<Load> due =
          loads.stream().filter(load -> there.samplesOf(load).size() < ROUNDS).toList();
      if (due.isEmpty()) {
        break;
      }
      all.addAll(new HostInstruments(Calibration.cores(), due).timeLoads());
    }
    return all;
  }

  private static ProfileCheck check(
      LoadSimulator simulator, Machine machine, List<Load> loads, List<PlacedSample> samples) {
    return ProfileCheck.of(
        simulator, machine, loads.stream().map(load -> medianOf(load, samples)).toList());
  }

  private static Load.Timing medianOf(Load load, List<PlacedSample> samples) {
    List<Load.Timing> own =
        PlacedSample.of(load, samples).stream().map(Load.Sample::timing).toList();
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
