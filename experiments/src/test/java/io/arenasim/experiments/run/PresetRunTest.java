package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.replay.Oracle;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.workloads.generator.Presets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for a run of any preset. */
class PresetRunTest {
  private static final String SHORT = "calls=60000 threads=4";

  @TempDir Path folder;

  static List<String> presets() {
    return Presets.NAMES;
  }

  @ParameterizedTest
  @MethodSource("presets")
  void realGlibcEndsTheEmittedTraceWithTheSameArenasAndRss(String preset) throws IOException {
    Path trace = folder.resolve("emitted.trace");
    RunResult result =
        TestRuns.emit(
            TestRuns.experiment(preset, "calls=30000 threads=4 cores=" + RealGlibc.cores()), trace);
    Oracle.assertAgrees(trace, Glibc.V2_36, "");
    List<String> listing = Files.readAllLines(folder.resolve("actual"));
    assertThat(listing.get(listing.size() - 1))
        .startsWith("stats arenas=" + result.end().census().arenas() + " ")
        .endsWith(" rss=" + result.end().rssBytes());
  }

  @ParameterizedTest
  @MethodSource("presets")
  void runningAheadChangesNothing(String preset) {
    for (String settings :
        List.of(SHORT, SHORT + " arena_max=2", SHORT + " arena-policy=on-contention cores=4")) {
      Experiment experiment = TestRuns.experiment(preset, settings);
      RunResult inLockstep =
          Runs.execute(TestRuns.SYSTEM, experiment, null, TestRuns.watching(made -> {}));
      assertThat(TestRuns.run(preset, settings).summary())
          .isEqualTo(inLockstep.summary())
          .returns(60_000L, Summary::calls);
    }
  }

  @ParameterizedTest
  @MethodSource("presets")
  void theMetricsAddUpToTheSummary(String preset) throws IOException {
    RunResult result =
        Runs.execute(
            TestRuns.SYSTEM,
            TestRuns.experiment(preset, SHORT + " arena_max=2"),
            folder,
            RunWatcher.NONE);
    assertThat(
            TestRuns.metrics(folder, "arena").stream()
                .map(
                    row ->
                        new LockCounters.Totals(
                            number(row, "acquisitions"),
                            number(row, "contended"),
                            number(row, "wait_ns"),
                            number(row, "hold_ns")))
                .reduce(LockCounters.Totals::plus))
        .contains(result.summary().locks());
    assertThat(
            result.threads().stream()
                .map(thread -> thread.locks().totals())
                .reduce(LockCounters.Totals::plus))
        .contains(result.locks());
    for (Map<String, Object> row : TestRuns.metrics(folder, "process")) {
      long[] parts =
          Stream.of(MemorySplit.Part.values()).mapToLong(part -> number(row, part.key())).toArray();
      assertThat(Arrays.stream(parts).min().orElseThrow()).isNotNegative();
      assertThat(Arrays.stream(parts).sum()).isEqualTo(number(row, "rss_bytes"));
      assertThat(number(row, "live_bytes"))
          .isLessThanOrEqualTo(Math.min(result.peakLiveBytes(), number(row, "rss_bytes")));
    }
    assertThat(result.neverFreed().stream().mapToLong(HeldBlocks.Group::bytes).sum())
        .isEqualTo(result.end().liveBytes());
    assertThat(TestRuns.metrics(folder, "arena_created")).hasSize(result.end().census().arenas());
  }

  private static long number(Map<String, Object> row, String key) {
    return ((Number) row.get(key)).longValue();
  }
}
