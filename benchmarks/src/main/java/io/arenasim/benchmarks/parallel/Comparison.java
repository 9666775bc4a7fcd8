package io.arenasim.benchmarks.parallel;

import io.arenasim.benchmarks.parallel.EndlessRun.Work;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Times several ways to simulate. They take short turns, so that all meet the same host. */
final class Comparison {
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final Duration MEASURE = Duration.ofMillis(Long.getLong("ms", 1500));
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(Long.getLong("warm-up", 30));
  private static final Duration SETTLE = Duration.ofMillis(500);
  private static final Duration TURN = Duration.ofMillis(75);

  /** The JIT compiler counts as done once it is busy for less than this fraction of the time. */
  private static final int COMPILING_DIVISOR = 10;

  /** One way: a run, or several at the same time. */
  interface Side extends Supplier<List<EndlessRun>> {}

  private Comparison() {}

  /** The first side's time for a call, and for the others that times their median ratio to it. */
  static double[] callNs(Side... sides) {
    warmUp(sides);
    List<double[]> rounds = Stream.generate(() -> round(sides)).limit(ROUNDS).toList();
    double firstNs = median(rounds.stream().map(ns -> ns[0]));
    return IntStream.range(0, sides.length)
        .mapToDouble(side -> firstNs * median(rounds.stream().map(ns -> ns[side] / ns[0])))
        .toArray();
  }

  /** Until the JIT compiler, which would take a core from the run, has little left to do. */
  private static void warmUp(Side... sides) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long endNs = System.nanoTime() + LONGEST_WARM_UP.toNanos();
    boolean isCompiling = true;
    while (isCompiling && System.nanoTime() - endNs < 0) {
      long beforeMs = compiler.getTotalCompilationTime();
      long startNs = System.nanoTime();
      round(sides);
      long elapsedMs = Duration.ofNanos(System.nanoTime() - startNs).toMillis();
      isCompiling = (compiler.getTotalCompilationTime() - beforeMs) * COMPILING_DIVISOR > elapsedMs;
    }
  }

  /** Each side's time for a call, in new runs. */
  private static double[] round(Side... sides) {
    List<List<EndlessRun>> runs = Stream.of(sides).map(Side::get).toList();
    try {
      runs.forEach(side -> turn(side, SETTLE));
      List<List<Work>> sums = new ArrayList<>(runs.stream().map(side -> turn(side, TURN)).toList());
      while (sums.stream().anyMatch(sum -> sum.get(0).ns() < MEASURE.toNanos())) {
        int behind = furthestBehind(sums);
        sums.set(behind, plus(sums.get(behind), turn(runs.get(behind), TURN)));
      }
      return sums.stream()
          .mapToDouble(sum -> 1 / sum.stream().mapToDouble(Work::callsPerNs).sum())
          .toArray();
    } finally {
      runs.forEach(side -> side.forEach(EndlessRun::close));
    }
  }

  /** A turn lasts until a snapshot, so a slow side's are longer, and it gets fewer. */
  private static int furthestBehind(List<List<Work>> sums) {
    return IntStream.range(0, sums.size())
        .reduce((a, b) -> sums.get(b).get(0).ns() < sums.get(a).get(0).ns() ? b : a)
        .orElseThrow();
  }

  private static List<Work> turn(List<EndlessRun> side, Duration length) {
    List<CompletableFuture<Work>> going = side.stream().map(run -> run.runFor(length)).toList();
    return going.stream().map(CompletableFuture::join).toList();
  }

  private static List<Work> plus(List<Work> sums, List<Work> more) {
    return IntStream.range(0, sums.size()).mapToObj(i -> sums.get(i).plus(more.get(i))).toList();
  }

  private static double median(Stream<Double> values) {
    return values.sorted().toList().get(ROUNDS / 2);
  }
}
