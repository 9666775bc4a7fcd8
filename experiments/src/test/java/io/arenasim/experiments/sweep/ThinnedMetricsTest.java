package io.arenasim.experiments.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThinnedMetricsTest {
  @TempDir static Path folder;
  private static Path file;

  @BeforeAll
  static void simulate() {
    Map<String, String> settings =
        Map.of(
            "calls",
            "40000",
            "size",
            "2K..4K",
            "slots",
            "50",
            "arena_max",
            "2",
            "cores",
            "4",
            "interval",
            "20us");
    try (LocalSystem local = LocalSystem.start()) {
      Runs.execute(
          local.system(),
          Experiment.resolve("churn", settings, warning -> {}),
          folder,
          RunWatcher.NONE);
    }
    file = folder.resolve(ResultFolder.METRICS);
  }

  @Test
  void whatFitsIsCopiedWhole() throws IOException {
    assertThat(thinned(Files.size(file))).isEqualTo(Files.readString(file));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 20})
  void whatDoesNotFitKeepsItsSumsAndItsLastSnapshot(int parts) throws IOException {
    String whole = Files.readString(file);
    long limitBytes = whole.length() / parts;

    String thinned = thinned(limitBytes);

    assertThat((long) thinned.length()).isBetween(limitBytes / 3, limitBytes);
    assertThat(thinned).startsWith("{\"type\":\"start\"");
    assertThat(thinned.lines()).last().isEqualTo(whole.lines().reduce((a, b) -> b).orElseThrow());
    for (String key : List.of("interval_ns", "acquisitions", "contended", "wait_ns", "hold_ns")) {
      assertThat(sumOf(key, thinned)).as(key).isPositive().isEqualTo(sumOf(key, whole));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 600, 900})
  void theLimitHoldsHoweverSmall(int limitBytes) throws IOException {
    assertThat(thinned(limitBytes).length()).isLessThanOrEqualTo(limitBytes);
  }

  private static String thinned(long limitBytes) throws IOException {
    StringWriter out = new StringWriter();
    new ThinnedMetrics(file, line -> line, limitBytes).writeTo(out);
    return out.toString();
  }

  private static long sumOf(String key, String lines) throws IOException {
    long sum = 0;
    for (String line : lines.lines().toList()) {
      sum += ((Number) JSON.std.mapFrom(line).getOrDefault(key, 0)).longValue();
    }
    return sum;
  }
}
