package io.arenasim.benchmarks;

import io.arenasim.experiments.calibrate.Calibration;
import io.arenasim.experiments.calibrate.LoadSimulator;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.host.NativeTool;
import io.arenasim.host.calibrate.Load;
import io.arenasim.host.calibrate.Readings;
import io.arenasim.machine.Machine;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints the arenas that {@code on-contention} makes in the model and with real threads. */
final class OnContention {
  /** A count varies twofold from run to run, and from seed to seed. */
  private static final int RUNS = 11;

  /** About how long each run takes; the count of arenas grows with it. */
  private static final long RUN_NS = 150_000_000;

  private static final long CALL_NS = 200;

  /** The policy has no limit, so glibc must not apply its own. */
  private static final String NO_LIMIT = "glibc.malloc.arena_max=4096";

  private OnContention() {}

  /** The argument, if there is one, is a machine profile to use in place of a new one. */
  public static void main(String[] args) {
    try (LocalSystem local = LocalSystem.start()) {
      LoadSimulator simulator = new LoadSimulator(local.system());
      Machine machine = Contention.profile(args, simulator);
      int cores = Calibration.cores();
      System.out.println("threads    pause    calls   real (range)  model (range)");
      for (int threads : new int[] {4, 8, 16, 32, 48}) {
        for (long pauseNs : new long[] {0, 300, 3_000, 30_000}) {
          long calls = RUN_NS * cores / (CALL_NS + pauseNs);
          compare(
              Load.churn(cores, threads, calls, 2048, 4096).pausing(pauseNs), simulator, machine);
        }
      }
    }
  }

  private static void compare(Load load, LoadSimulator simulator, Machine machine) {
    Path twin = NativeTool.executable(OnContention.class, "/twin/try-lock.c");
    List<Readings> real = Stream.generate(() -> load.runBy(twin, NO_LIMIT)).limit(RUNS).toList();
    double pauseNs = real.get(0).get("pause-ns");
    System.out.printf(
        Locale.ROOT,
        "%7d %6dns %8d %14s %14s%n",
        load.threads(),
        load.pauseNs(),
        load.calls(),
        spreadOf(real.stream().mapToInt(run -> (int) run.get("arenas"))),
        spreadOf(predict(simulator, machine, load, pauseNs)));
  }

  private static IntStream predict(
      LoadSimulator simulator, Machine machine, Load load, double pauseNs) {
    return IntStream.rangeClosed(1, RUNS)
        .parallel()
        .mapToObj(seed -> Map.of("arena-policy", "on-contention", "seed", "" + seed))
        .map(settings -> simulator.run(machine, load, pauseNs, settings))
        .mapToInt(result -> result.end().census().arenas());
  }

  private static String spreadOf(IntStream counts) {
    int[] sorted = counts.toArray();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2] + " (" + sorted[0] + "-" + sorted[sorted.length - 1] + ")";
  }
}
