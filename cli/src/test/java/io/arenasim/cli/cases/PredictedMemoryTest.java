package io.arenasim.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import io.arenasim.experiments.recorded.Family;
import io.arenasim.experiments.results.Summary;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One recording of each program predicts what the program really holds under other settings. */
@Tag("wide")
@Timeout(240)
class PredictedMemoryTest {
  private static final long MIB = 1 << 20;
  private static final String LOW_THRESHOLD = "glibc.malloc.mmap_threshold=131072";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"lock-order, 8", "unwritten-buffers, 300", "sparse-calloc, 128", "not-malloc, 1"})
  void thePeak(String name, long liveMib) throws Exception {
    CaseProgram program = new CaseProgram(name, folder);
    Path recording = program.record();
    for (String tunables : new String[] {"", "glibc.malloc.arena_max=1", LOW_THRESHOLD}) {
      Summary run = program.simulate(recording, "--tunables", tunables);
      assertThat(run.peakLiveBytes() / MIB).isEqualTo(liveMib);
      // Under the defaults, lock-order's arenas depend on the schedule, so only the same run
      // compares.
      long realBytes =
          tunables.isEmpty()
              ? run.recordedPeakRssBytes()
              : program.reallyRun(Map.of("GLIBC_TUNABLES", tunables)).peakBytes();
      assertThat(run.peakProcessRssBytes()).as(tunables).isCloseTo(realBytes, within(4 * MIB));
    }
  }

  @Test
  void whatATrimGivesBackWhileTheProgramIdles() throws Exception {
    CaseProgram program = new CaseProgram("idle-tail", folder);
    Path recording = program.record();
    assertThat(program.simulate(recording).finalRssBytes() / MIB).isEqualTo(97);
    assertThat(program.simulate(recording, "--set", "trim-every=100ms").finalRssBytes())
        .isCloseTo(program.reallyRun(Map.of("TRIM", "1")).anonymousBytes(), within(MIB));
  }

  @Test
  void aWorkersInheritedHeapAndTheServersTotal() throws Exception {
    CaseProgram program = new CaseProgram("prefork", folder);
    Path first = program.record();
    Path worker = Family.of(first).orElseThrow().largest().file();
    assertThat(worker).isNotEqualTo(first);
    Summary run = program.simulate(worker);
    assertThat(run.finalProcessRssBytes())
        .isCloseTo(program.reallyRun(Map.of()).peakBytes(), within(2 * MIB));
    assertThat(run.finalRss().freeBytes()).isGreaterThan(70 * MIB);
    assertThat(run.peakLiveBytes() / MIB).isEqualTo(10);

    Invocation total =
        Invocation.of("run", first, "--family", "--json", "--out", folder.resolve("all"));
    // The parent's 79 MiB, and up to 50 MiB that each worker has written; their peaks add up to
    // 315.
    assertThat(((Number) JSON.std.mapFrom(total.out()).get("family_peak_rss_bytes")).longValue())
        .isBetween(120 * MIB, 232 * MIB);
  }
}
