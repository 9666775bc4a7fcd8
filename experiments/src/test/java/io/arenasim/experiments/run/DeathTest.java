package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.experiments.replay.Oracle;
import io.arenasim.experiments.replay.Scenario;
import io.arenasim.experiments.replay.Session;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.io.BadInputException;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** OOM kills and SIGSEGV are results, in a replay and in a run. */
class DeathTest {
  private static final long LIMIT_BYTES = 1 << 20;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(AllocatorKind.class)
  void aRunEndsAtItsMemoryLimitAndSaysWhatHeldTheMemory(AllocatorKind allocator) {
    RunResult result = TestRuns.run("pinned-top", "memory-limit=1M allocator=" + allocator);
    assertThat(result.summary())
        .returns("oom-killed", Summary::outcome)
        .returns(LIMIT_BYTES, Summary::finalRssBytes)
        .returns(LIMIT_BYTES, Summary::peakRssBytes)
        .returns(0L, Summary::failedCalls)
        .returns(result.end().usage().killedAtNs(), Summary::virtualNs);
    assertThat(result.end().liveBytes()).isBetween(LIMIT_BYTES * 9 / 10, LIMIT_BYTES + 8192);
    assertThat(LongStream.of(result.end().split().bytes())).allMatch(bytes -> bytes >= 0);
    // The other worker may be stopped between getting a block and storing it.
    assertThat(result.end().liveBytes() - heldBytes(result)).isBetween(0L, 4096L);
  }

  @Test
  void aTraceStopsAtTheCallThatPassesTheLimit() throws IOException {
    String calls =
        "0 malloc 1 400000;1 malloc 2 8;1 realloc 2 400000;0 realloc 2 500000;0 malloc 3 300000;0 free 1";
    Scenario scenario = Scenario.of(calls, "memory-limit", "1M");
    assertThat(scenario.model(folder)).hasSize(5).endsWith("killed oom line=5 rss=1048576");
    RunResult result = TestRuns.run(scenario.writeInto(folder), "memory-limit=1M");
    assertThat(result.summary())
        .returns("oom-killed", Summary::outcome)
        .returns(5L, Summary::calls);
    assertThat(heldBytes(result)).isEqualTo(1_200_000);
  }

  @Test
  void aLimitThatIsNeverReachedChangesNothing() {
    assertThat(TestRuns.run("mstress", "calls=20000 memory-limit=1G").summary())
        .isEqualTo(TestRuns.run("mstress", "calls=20000").summary());
  }

  @Test
  void aSegfaultInOneThreadEndsTheRunAndItsEmittedTrace() throws IOException {
    String calls = "0 mmap 1 null 8192 rw private;1 munmap 1+4096 1;2 write 1 8192;0 malloc 2 8";
    Path emitted = folder.resolve("emitted.trace");
    RunResult result =
        TestRuns.emit(TestRuns.experiment(Scenario.of(calls).writeInto(folder), ""), emitted);
    assertThat(result.summary())
        .returns("segfault", Summary::outcome)
        .returns(4096L, Summary::finalRssBytes)
        .returns(0L, summary -> summary.locks().acquisitions())
        .returns(0L, Summary::finalLiveBytes);
    assertThat(result.warnings()).singleElement().asString().contains("t.trace:3");
    assertThat(Oracle.listing(emitted, Scenario.of("").setup()))
        .endsWith(result.summary().diagnosis() + "\n");
  }

  @Test
  void aDeadSessionRefusesFurtherCalls() {
    try (Session session = new Session(Oracle.LOCAL.system(), Scenario.of("").setup())) {
      session.perform(new Call().set(CallKind.READ, 0, 1));
      assertThatThrownBy(() -> session.perform(new Call().set(CallKind.MALLOC, 0, 8)))
          .isInstanceOf(BadInputException.class)
          .hasMessage("the process was killed by SIGSEGV: a read of unmapped memory at 0x0");
    }
  }

  private static long heldBytes(RunResult result) {
    return result.neverFreed().stream().mapToLong(HeldBlocks.Group::bytes).sum();
  }
}
