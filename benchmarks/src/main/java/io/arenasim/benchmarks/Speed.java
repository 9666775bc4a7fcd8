package io.arenasim.benchmarks;

import io.arenasim.host.NativeTool;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints the simulator's speed and memory as ratios, each measured within this one run. */
final class Speed {
  private static final int ROUNDS = 3;
  private static final String SMALL = "64..127";
  private static final String LARGE = "2048..4095";
  private static final Pattern PEAK_KIB = Pattern.compile("VmHWM:\\s*(\\d+)");

  private final Bench bench;

  private Speed(Bench bench) {
    this.bench = bench;
  }

  public static void main(String[] args) throws IOException {
    try (Bench bench = new Bench()) {
      Speed speed = new Speed(bench);
      speed.startUp();
      speed.againstNative(SMALL, 60_000_000);
      speed.againstNative(LARGE, 8_000_000);
      speed.replay();
      speed.manyThreads(SMALL, 60_000_000, 2);
      speed.manyThreads(SMALL, 60_000_000, 1024);
      speed.manyThreads(LARGE, 6_000_000, 2);
      speed.longer();
      speed.manyBlocks();
    }
  }

  private void startUp() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder bare =
        new ProcessBuilder(
            java,
            "-Dslf4j.internal.verbosity=ERROR",
            "-cp",
            System.getProperty("java.class.path"),
            BareAkka.class.getName());
    double[] ns =
        Bench.medians(
            7, () -> bench.wallNs(bench.run("churn --calls 100")), () -> bench.wallNs(bare));
    print("trivial run / bare ActorSystem", ns[0] / 1e6, ns[1] / 1e6, "ms", "under 1.5");
  }

  private void againstNative(String sizes, long calls) {
    double[] ns =
        Bench.medians(
            ROUNDS,
            () -> steadyNs("--threads 2 --set size=" + sizes, calls),
            () -> bench.nativeChurnNs(1, calls, sizes, "") / calls);
    print("churn " + sizes + ", simulated / native call", ns[0], ns[1], "ns", "at most 15");
  }

  private void replay() throws IOException {
    Path trace = bench.file("switching.trace");
    SplittableRandom random = new SplittableRandom(1);
    BitSet live = new BitSet();
    try (Writer out = Files.newBufferedWriter(trace)) {
      for (int call = 0; call < 1_000_000; call++) {
        int id = random.nextInt(10_000);
        String operands =
            live.get(id)
                ? " free " + id
                : " malloc " + id + " " + random.nextInt(1 << random.nextInt(4, 13));
        out.write(random.nextInt(64) + operands + "\n");
        live.flip(id);
      }
    }
    ProcessBuilder real =
        new ProcessBuilder(
            NativeTool.executable(RealGlibc.class, "/replayer/replayer.c").toString(),
            trace.toString());
    double[] ns =
        Bench.medians(
            ROUNDS, () -> bench.wallNs(real), () -> bench.wallNs(bench.arenasim("replay", trace)));
    print(
        "replay among 64 threads, real glibc / simulator",
        ns[0] / 1e6,
        ns[1] / 1e6,
        "ms",
        "at least 3");
  }

  private void manyThreads(String sizes, long calls, int cores) {
    String options = "--cores " + cores + " --set size=" + sizes + " --threads ";
    double[] ns =
        Bench.medians(
            ROUNDS, () -> steadyNs(options + 1024, calls), () -> steadyNs(options + 16, calls));
    print(
        "1,024 / 16 threads, " + sizes + ", " + cores + " cores", ns[0], ns[1], "ns", "at most 2");
  }

  private void longer() throws IOException {
    double[] shorter = wallMsAndPeakMib(bench.run("churn --calls 20M"));
    double[] longer = wallMsAndPeakMib(bench.run("churn --calls 200M"));
    print("time for 200M / 20M calls", longer[0], shorter[0], "ms", "at most 11");
    print("peak RSS for 200M / 20M calls", longer[1], shorter[1], "MiB", "about 1");
  }

  private void manyBlocks() throws IOException {
    ProcessBuilder run = bench.run("churn --threads 4 --set slots=2500000 --calls 12M");
    run.environment().put("JAVA_OPTS", "-Xmx1g");
    print(
        "10M live blocks, peak RSS / Java heap allowed",
        wallMsAndPeakMib(run)[1],
        1024,
        "MiB",
        "finishes");
  }

  /** The difference between a long run and a short one leaves out start-up and compilation. */
  private double steadyNs(String options, long calls) {
    long few = calls / 4;
    double shortNs = bench.wallNs(bench.run("churn --lanes 1 " + options + " --calls " + few));
    return (bench.wallNs(bench.run("churn --lanes 1 " + options + " --calls " + (few + calls)))
            - shortNs)
        / calls;
  }

  private static double[] wallMsAndPeakMib(ProcessBuilder command) throws IOException {
    long startNs = System.nanoTime();
    Process process = command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    double peakKib = 0;
    while (process.isAlive()) {
      peakKib = Math.max(peakKib, peakKibOf(process));
      LockSupport.parkNanos(5_000_000);
    }
    if (process.exitValue() != 0) {
      throw new FailureException("failed: " + String.join(" ", command.command()));
    }
    return new double[] {(System.nanoTime() - startNs) / 1e6, peakKib / 1024};
  }

  private static double peakKibOf(Process process) {
    try {
      Matcher peak =
          PEAK_KIB.matcher(Files.readString(Path.of("/proc", "" + process.pid(), "status")));
      return peak.find() ? Double.parseDouble(peak.group(1)) : 0;
    } catch (IOException ended) {
      return 0;
    }
  }

  private static void print(String what, double first, double second, String unit, String target) {
    System.out.printf(
        Locale.ROOT,
        "%-50s %8.1f / %7.1f %-3s = %5.2f  (target: %s)%n",
        what,
        first,
        second,
        unit,
        first / second,
        target);
  }
}
