package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.replay.Replay;
import io.arenasim.experiments.replay.Session;
import io.arenasim.experiments.replay.TraceGenerator;
import io.arenasim.experiments.replay.TraceGenerator.Shape;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.io.BadInputException;
import io.arenasim.threads.CallResult;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs of traces, in which threads overlap. */
class TraceRunTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"SMALL_BLOCKS", "AROUND_THRESHOLDS", "CHANGING_SETTINGS"})
  void everyCallIsMadeAndTheSameBlocksAreLeft(Shape shape) throws IOException {
    String text = TraceGenerator.generate(shape, 3, 40_000);
    Path trace = Files.writeString(folder.resolve("t.trace"), text);
    long[] liveBytes = {0};
    try (TraceReader reader = Traces.open(trace);
        Session session =
            new Session(TestRuns.SYSTEM, Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS))) {
      Replay.list(reader, session, Writer.nullWriter(), Replay.Commentator.SILENT);
      session.ids().forEach((id, block) -> liveBytes[0] += block.requestedBytes);
    }
    long calls = text.lines().filter(line -> !line.matches(".* (exit|stats)")).count();
    assertThat(TestRuns.run(trace, "").summary())
        .returns(calls, Summary::calls)
        .returns(liveBytes[0], Summary::finalLiveBytes);
  }

  @Test
  void threadsOverlap() throws IOException {
    StringBuilder text = new StringBuilder();
    IntStream.range(0, 8000)
        .forEach(id -> text.append(1 + id / 2000).append(" malloc ").append(id).append(" 2000\n"));
    Path trace = Files.writeString(folder.resolve("t.trace"), text);
    assertThat(TestRuns.run(trace, "cores=4").virtualNs())
        .isLessThan(TestRuns.run(trace, "cores=1").virtualNs() / 2);
  }

  @Test
  void aFreeWaitsForItsBlockAndPausesAreKept() throws IOException {
    Path trace =
        write(
            "0 malloc 1 8 @0;1 malloc 2 8 @10;2 malloc 3 8 @20;1 malloc 4 500 @5000000;2 free 4;2 free 3");
    List<CallResult> calls = new ArrayList<>();
    RunResult result =
        Runs.execute(
            TestRuns.SYSTEM, TestRuns.experiment(trace, ""), null, TestRuns.watching(calls::add));
    assertThat(calls.get(4).oldAddress()).isEqualTo(calls.get(3).returned());
    assertThat(calls.get(4).turnNs()).isGreaterThanOrEqualTo(calls.get(3).endNs());
    assertThat(result.virtualNs()).isBetween(5_000_000L, 6_000_000L);
    assertThat(result.peakLiveBytes()).isEqualTo(524);
  }

  @Test
  void aThreadThatStartsAfterAnExitReusesItsArena() throws IOException {
    Path trace = write("0 malloc 1 8;1 malloc 2 8;1 exit;2 malloc 3 8;2 exit;1 malloc 4 8");
    assertThat(TestRuns.run(trace, "").summary()).returns(2L, Summary::arenas);
  }

  @ParameterizedTest
  @CsvSource({
    "0 malloc 1 8;1 free 1;2 free 1, :3: free of ID 1",
    "0 malloc 1 8;1 malloc 2 8;2 malloc 2 8, :3: malloc to ID 2",
    "0 malloc 1 8;0 realloc 1 0;0 free 1, :3: free of ID 1",
    "0 malloc 1 8 @9000000000000000000, :1: the time is beyond"
  })
  void aBadTraceNamesItsLineAndLeavesNoResults(String calls, String complaint) throws IOException {
    Path trace = write(calls);
    Path out = folder.resolve("new/results");
    assertThatThrownBy(
            () ->
                Runs.execute(TestRuns.SYSTEM, TestRuns.experiment(trace, ""), out, RunWatcher.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("t.trace" + complaint);
    assertThat(out.getParent()).doesNotExist();
  }

  @Test
  void theIdOfAFailedAllocationMayBeFreedOrUsedAgain() throws IOException {
    Path trace =
        write(
            "0 malloc 1 18446744073709551615;1 free 1;0 malloc 2 18446744073709551615;1 malloc 2 8");
    assertThat(TestRuns.run(trace, "").summary())
        .returns(2L, Summary::failedCalls)
        .returns(8L, Summary::finalLiveBytes);
  }

  private Path write(String calls) throws IOException {
    return Files.writeString(folder.resolve("t.trace"), calls.replace(';', '\n'));
  }
}
