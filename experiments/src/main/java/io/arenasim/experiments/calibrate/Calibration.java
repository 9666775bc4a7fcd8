package io.arenasim.experiments.calibrate;

import io.arenasim.host.calibrate.HostInstruments;
import io.arenasim.host.calibrate.HostSurvey;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes this host's profile: probes it, fits the rest to some loads, and checks it on others. */
public final class Calibration {
  /** More cores would only make it slower. */
  private static final int MAX_CORES = 8;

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
    return fit(real, fitted.size(), warnings);
  }

  /** Fits a profile to so many of the timings, and checks it on the rest. */
  Outcome fit(HostSurvey.Figures real, int fitted, Consumer<String> warnings) {
    List<Load.Timing> toFit = real.timings().subList(0, fitted);
    List<Load.Timing> toCheck = real.timings().subList(fitted, real.timings().size());
    ProfileFit fit = new ProfileFit(simulator, this::noteTrial);
    Machine machine = fit.apart(real.probed(), toFit);
    if (toFit.get(0).load().cores() > 1) {
      machine = fit.crowded(fit.together(machine, toFit), toFit);
    } else {
      warnings.accept(
          "only one core is available, so the costs between cores are the shipped ones");
    }
    progress.accept("checking the profile on other runs");
    ProfileCheck check = ProfileCheck.of(simulator, machine, toCheck);
    return new Outcome(machine.with(check.error(real.factorElsewhere())), check);
  }

  /**
   * From rare locking to constant locking, with a core for each thread and with too few. Those that
   * seldom sleep are long, or nearly all of their sleeps would come while their heap first grows.
   */
  private static List<Load> loadsToFit(int cores) {
    return List.of(
        Load.churn(cores, 2, 5_000_000, 40, 120),
        Load.churn(cores, 5 * cores, 5_000_000, 32, 112),
        Load.churn(cores, 2, 4_000_000, 150, 400),
        Load.churn(cores, 2, 300_000, 1500, 3500),
        Load.churn(cores, 3 * cores, 4_800_000, 170, 420),
        Load.churn(cores, 2, 200_000, 2600, 5800),
        Load.churn(cores, 2, 160_000, 8000, 17_000),
        Load.churn(cores, cores, 120_000, 4000, 9000).pausing(200),
        Load.churn(cores, 2, 400_000, 900, 2400).pausing(120),
        Load.churn(cores, 2, 120_000, 700, 2500).pausing(400),
        Load.churn(cores, 4 * cores, 200_000, 1400, 3300).pausing(350),
        Load.churn(cores, 2, 400_000, 2500, 5500).pausing(800),
        Load.churn(cores, 2, 80_000, 1200, 2600).pausing(2000),
        // Only heaps of several MiB tell the lookup of a page from the wait for a cold line.
        Load.churn(cores, 2 * cores, 160_000, 9000, 21_000).pausing(450),
        Load.xmalloc(cores, 2, 120_000, 3500, 7500).pausing(350),
        Load.xmalloc(cores, 2, 1_000_000, 240, 640),
        Load.xmalloc(cores, 2, 300_000, 1200, 2800),
        Load.xmalloc(cores, 6 * cores, 2_000_000, 36, 110),
        Load.xmalloc(cores, 3 * cores, 800_000, 250, 1200),
        Load.xmalloc(cores, 5 * cores, 480_000, 900, 2800));
  }

  private static List<Load> loadsToCheck(int cores) {
    return List.of(
        Load.churn(cores, 2, 280_000, 6000, 12_000),
        Load.churn(cores, 2, 100_000, 1100, 2200).pausing(600),
        Load.churn(cores, 2 * cores, 2_400_000, 48, 160),
        Load.churn(cores, 4 * cores, 360_000, 1200, 2400),
        Load.xmalloc(cores, 4 * cores, 120_000, 200, 600));
  }

  private void noteTrial() {
    progress.accept("fitting, trial " + ++trials);
  }
}
