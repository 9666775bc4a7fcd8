package io.arenasim.benchmarks;

import io.arenasim.host.NativeTool;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Prints how fast one lane of this build is beside another build, both in steady state. The two
 * take short turns, so that they meet the same host however its speed drifts.
 */
final class AgainstBuild {
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final Duration SETTLE = Duration.ofMillis(Long.getLong("settle-ms", 15_000));
  private static final Duration MEASURE = Duration.ofMillis(Long.getLong("ms", 4_000));
  private static final Duration TURN = Duration.ofMillis(100);

  /** Progress is that of the last snapshot, so there must be dozens a second. */
  private static final String SAMPLED = " --interval 2ms";

  private static final String ONE_LANE = " --lanes 1";
  private static final long RECORDED_CALLS = 100_000_000;
  private static final String LARGE = " --calls 1000M --set size=2048..4095";

  private final Bench bench;
  private final String other;
  private final String othersLanes;

  private AgainstBuild(Bench bench, String other) {
    this.bench = bench;
    this.other = other;
    // Version 0.1.0 has only one lane for a run, and refuses the option.
    String help = bench.output(new ProcessBuilder(other, "run", "--help"));
    this.othersLanes = help.contains("--lanes") ? ONE_LANE : "";
  }

  /** The arguments are the other build's launcher, and any workloads in place of the usual ones. */
  public static void main(String[] args) throws IOException {
    if (args.length == 0) {
      throw new BadInputException("name the launcher of the build to compare with");
    }
    try (Bench bench = new Bench()) {
      AgainstBuild against = new AgainstBuild(bench, args[0]);
      if (args.length > 1) {
        Stream.of(args).skip(1).forEach(against::compare);
        return;
      }
      against.compare("churn --threads 2 --calls 10000M");
      against.compare("churn --threads 2" + LARGE);
      against.compare("churn --threads 16 --set arena_max=4" + LARGE);
      against.compare("churn --threads 16 --cores 16 --set arena_max=4" + LARGE);
      // A fast host would otherwise play all of it before it was timed.
      against.compare(against.recording().toString(), RECORDED_CALLS / 3);
    }
  }

  /** By the other build, which may be the older. */
  private Path recording() {
    Path file = bench.file("churn.rec");
    String program = NativeTool.executable(Bench.class, "churn.c").toString();
    bench.wallNs(
        new ProcessBuilder(
            other,
            "record",
            "-o",
            file.toString(),
            "--",
            program,
            "2",
            "" + RECORDED_CALLS,
            "64",
            "127"));
    return file;
  }

  private void compare(String words) {
    compare(words, Long.MAX_VALUE);
  }

  private void compare(String words, long settleCalls) {
    List<double[]> rounds =
        Stream.generate(() -> callNs(words + SAMPLED, settleCalls))
            .limit(ROUNDS)
            .sorted(Comparator.comparingDouble(ns -> ns[0] / ns[1]))
            .toList();
    double[] median = rounds.get(ROUNDS / 2);
    System.out.printf(
        Locale.ROOT,
        "%s%n  other build %.0f ns a call, this one %.0f: %.2f times as fast (%.2f to %.2f)%n",
        words,
        median[0],
        median[1],
        median[0] / median[1],
        rounds.get(0)[0] / rounds.get(0)[1],
        rounds.get(ROUNDS - 1)[0] / rounds.get(ROUNDS - 1)[1]);
  }

  /** The other build's, and this one's. */
  private double[] callNs(String words, long settleCalls) {
    ProcessBuilder others =
        bench.arenasim("run " + words + othersLanes + " --force --out", bench.file("other"));
    others.command().set(0, other);
    try (PacedRun first = new PacedRun(others, SETTLE, settleCalls);
        PacedRun second = new PacedRun(bench.run(words + ONE_LANE), SETTLE, settleCalls)) {
      for (long turn = 0; turn < MEASURE.dividedBy(TURN); turn++) {
        first.runFor(TURN);
        second.runFor(TURN);
      }
      return new double[] {first.callNs(), second.callNs()};
    }
  }
}
