package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.experiments.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every run ends. */
class ProgressTest {
  @TempDir Path folder;

  @Test
  void aTrimThatOutlastsItsPeriodStarvesNoThread() throws IOException {
    StringBuilder calls = new StringBuilder();
    for (int id = 1; id <= 1000; id++) {
      calls.append("0 malloc " + id + " 9000\n");
    }
    for (int id = 1; id <= 1000; id += 2) {
      calls.append("0 free " + id + "\n");
    }
    for (int id = 1001; id <= 1020; id++) {
      calls.append("0 malloc " + id + " 20000 @" + id * 200_000L + "\n");
    }

    RunResult result = TestRuns.run(write(calls), "arena_max=1 trim-every=100us");

    assertThat(result.threads().get(0).calls()).isEqualTo(1520);
    assertThat(result.arenaLocks().get(0).holds().maxNs()).isGreaterThan(100_000);
    assertThat(result.threads().get(0).locks().waits().maxNs())
        .isLessThan(2 * result.arenaLocks().get(0).holds().maxNs());
  }

  @Test
  void aDayOfIdlingIsNotTrimmedABillionTimes() throws IOException {
    Path trace = write("0 malloc 1 8 @0\n0 free 1 @86400000000000\n");

    assertThat(TestRuns.run(trace, "trim-every=100us").summary().calls()).isBetween(1000L, 3000L);
  }

  @Test
  void theGuardStopsARunInWhichTimeStandsStill() {
    ProgressGuard guard = new ProgressGuard(10);
    LongStream.range(0, 100).forEach(guard::onResume);

    assertThatThrownBy(() -> LongStream.range(0, 12).forEach(unused -> guard.onResume(500)))
        .hasMessageContaining("no progress at 500 ns");
  }

  @Test
  void theGuardStopsARunInWhichNoCallEnds() {
    ProgressGuard guard = new ProgressGuard(10);
    LongStream.range(0, 100).forEach(guard::onResume);
    guard.onSample(1);
    LongStream.range(100, 200).forEach(guard::onResume);

    assertThatThrownBy(() -> guard.onSample(1)).hasMessageContaining("finishes a call");
  }

  private Path write(CharSequence calls) throws IOException {
    return Files.writeString(folder.resolve("t.trace"), calls);
  }
}
