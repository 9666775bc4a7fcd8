package io.arenasim.benchmarks;

import io.arenasim.host.NativeTool;
import io.arenasim.io.FailureException;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs and times the commands that benchmarks compare. */
public final class Bench implements AutoCloseable {
  private final Path launcher = Path.of(System.getProperty("arenasim.launcher", "./arenasim"));
  private final ScratchFolder scratch;

  Bench() throws IOException {
    scratch = ScratchFolder.create();
  }

  Path file(String name) {
    return scratch.resolve(name);
  }

  /** A command of the product; {@code words} are split at spaces. */
  ProcessBuilder arenasim(String words, Path... files) {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(words.split(" ")));
    Stream.of(files).map(Path::toString).forEach(command::add);
    return new ProcessBuilder(command);
  }

  ProcessBuilder run(String words) {
    return arenasim("run " + words + " --json --force --out", file("results"));
  }

  /** Real glibc's wall time for the churn workload. */
  double nativeChurnNs(int threads, long calls, String sizes, String tunables) {
    String[] bounds = sizes.split("\\.\\.", 2);
    String program = NativeTool.executable(Bench.class, "churn.c").toString();
    ProcessBuilder churn =
        new ProcessBuilder(program, "" + threads, "" + calls, bounds[0], bounds[1]);
    churn.environment().put("GLIBC_TUNABLES", tunables);
    return Double.parseDouble(output(churn));
  }

  String output(ProcessBuilder command) {
    wallNs(command);
    try {
      return Files.readString(file("output"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double wallNs(ProcessBuilder command) {
    command.redirectOutput(file("output").toFile()).redirectError(ProcessBuilder.Redirect.INHERIT);
    try {
      long startNs = System.nanoTime();
      if (command.start().waitFor() != 0) {
        throw new FailureException("failed: " + String.join(" ", command.command()));
      }
      return (double) (System.nanoTime() - startNs);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("interrupted", e);
    }
  }

  /**
   * The median of the first measurement, and for the others that times the median of their ratios
   * to it. They alternate, so that a drift of the host hits all alike.
   */
  public static double[] medians(int rounds, DoubleSupplier... measurements) {
    double[][] samples = new double[measurements.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < measurements.length; i++) {
        samples[i][round] = measurements[i].getAsDouble();
      }
    }
    double[] first = samples[0];
    double base = median(rounds, round -> first[round]);
    return Stream.of(samples)
        .mapToDouble(values -> base * median(rounds, round -> values[round] / first[round]))
        .toArray();
  }

  private static double median(int count, IntToDoubleFunction values) {
    return IntStream.range(0, count).mapToDouble(values).sorted().toArray()[count / 2];
  }

  @Override
  public void close() {
    scratch.close();
  }
}
