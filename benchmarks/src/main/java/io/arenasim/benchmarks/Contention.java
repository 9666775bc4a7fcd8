package io.arenasim.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.host.calibrate.Probes;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;

/**
 * Prints the slowdown of {@code arena_max=1} as predicted after calibration, beside the real one.
 */
final class Contention {
  private static final String ONE_ARENA = "glibc.malloc.arena_max=1";
  private static final int ROUNDS = 9;
  private static final long TCACHE_MAX_BYTES = 1032;

  private Contention() {}

  /** The arguments are size ranges, such as {@code 64..127}. */
  public static void main(String[] args) throws IOException {
    try (Bench bench = new Bench()) {

      System.out.println(
          "                      real ns a call       predicted ns a call     slowdown");
      System.out.println(
          "sizes       threads   default  one arena   default  one arena    real  predicted  error  line ns");
      for (String sizes : args.length > 0 ? List.of(args) : List.of("64..127", "2048..4095")) {
        for (int threads : new int[] {2, 8}) {
          compare(bench, sizes, threads);
        }
      }
    }
  }

  private static void compare(Bench bench, String sizes, int threads) throws IOException {
    long calls =
        Long.parseLong(sizes.replaceAll(".*\\.", "")) <= TCACHE_MAX_BYTES ? 20_000_000 : 2_000_000;
    // For each row afresh: on a virtual machine, the distance between cores changes by the minute.
    Machine machine = Probes.measure(System.err::println);
    Files.writeString(bench.file("machine"), machine.toProfile());
    double[] real =
        Bench.medians(
            ROUNDS,
            () -> bench.nativeChurnNs(threads, calls, sizes, ""),
            () -> bench.nativeChurnNs(threads, calls, sizes, ONE_ARENA));
    String run = "churn --threads " + threads + " --calls " + calls + " --set size=" + sizes;
    double[] predicted = {
      virtualNs(bench, run), virtualNs(bench, run + " --tunables " + ONE_ARENA)
    };
    double share = (double) threads / calls;
    double realSlowdown = real[1] / real[0];
    double slowdown = predicted[1] / predicted[0];
    System.out.printf(
        Locale.ROOT,
        "%-12s %6d %9.1f %10.1f %9.1f %10.1f %7.2f %10.2f %5.2fx %8d%n",
        sizes,
        threads,
        real[0] * share,
        real[1] * share,
        predicted[0] * share,
        predicted[1] * share,
        realSlowdown,
        slowdown,
        Math.max(slowdown / realSlowdown, realSlowdown / slowdown),
        machine.ns(Cost.LINE_TRANSFER));
  }

  private static double virtualNs(Bench bench, String words) throws IOException {
    ProcessBuilder run = bench.run(words);
    run.command().addAll(List.of("--machine", bench.file("machine").toString()));
    return ((Number) requireNonNull(JSON.std.mapFrom(bench.output(run)).get("virtual_ns")))
        .doubleValue();
  }
}
