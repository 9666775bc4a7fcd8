package io.arenasim.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.host.NativeTool;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Prints how fast one lane of this build is beside another build, both in steady state. */
final class AgainstBuild {
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final long SETTLE_NS = Long.getLong("settle-ms", 12_000) * 1_000_000;
  private static final long MEASURE_NS = Long.getLong("ms", 5_000) * 1_000_000;
  private static final Pattern CALLS = Pattern.compile("([\\d,]+) calls");

  private final Bench bench;
  private final String other;

  private AgainstBuild(Bench bench, String other) {
    this.bench = bench;
    this.other = other;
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
      against.compare("churn --threads 2 --calls 300M");
      against.compare("churn --threads 2 --calls 50M --set size=2048..4095");
      against.compare("churn --threads 16 --calls 40M --set size=2048..4095 --set arena_max=4");
      against.compare(against.recording().toString());
    }
  }

  /** By the other build, which may be the older. */
  private Path recording() {
    Path file = bench.file("churn.rec");
    String program = NativeTool.executable(Bench.class, "churn.c").toString();
    bench.wallNs(
        new ProcessBuilder(
            other, "record", "-o", file.toString(), "--", program, "2", "100000000", "64", "127"));
    return file;
  }

  private void compare(String words) {
    double[] ns =
        Bench.medians(
            ROUNDS,
            () -> steadyNs(runOfOther(words)),
            () -> steadyNs(bench.run(words + " --lanes 1")));
    System.out.printf(
        Locale.ROOT,
        "%s%n  other build %.0f ns a call, this one %.0f: %.2f times as fast%n",
        words,
        ns[0],
        ns[1],
        ns[0] / ns[1]);
  }

  private ProcessBuilder runOfOther(String words) {
    ProcessBuilder run = bench.run(words);
    run.command().set(0, other);
    return run;
  }

  /** From the progress that the command shows on a terminal. */
  private static double steadyNs(ProcessBuilder command) {
    command.environment().merge("JAVA_OPTS", "-Darenasim.terminal=true", (a, b) -> a + " " + b);
    try {
      Process process = command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
      try (BufferedReader progress = process.errorReader(UTF_8)) {
        return steadyNs(progress);
      } finally {
        process.destroy();
        process.onExit().join();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double steadyNs(BufferedReader progress) throws IOException {
    long startNs = System.nanoTime();
    long fromNs = 0;
    long fromCalls = 0;
    long calls = 0;
    for (String line = progress.readLine(); line != null; line = progress.readLine()) {
      long nowNs = System.nanoTime() - startNs;
      Matcher shown = CALLS.matcher(line);
      long before = calls;
      calls = shown.find() ? Long.parseLong(shown.group(1).replace(",", "")) : calls;
      if (calls > before && fromNs < SETTLE_NS) {
        fromNs = nowNs;
        fromCalls = calls;
      } else if (calls > before && nowNs - fromNs >= MEASURE_NS) {
        return (double) (nowNs - fromNs) / (double) (calls - fromCalls);
      }
    }
    throw new FailureException("a run ended before it was timed; lower -Dsettle-ms and -Dms");
  }
}
