package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.inspect.MallocInfo;
import io.arenasim.experiments.inspect.MallocStats;
import io.arenasim.machine.Architecture;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** malloc_stats and malloc_info, byte for byte against the real ones. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GlibcDiagnosticsTest {
  private static final int CALLS = 1500;

  /** The real replayer touches every page of these traces' huge blocks. */
  private static final int HUGE_CALLS = 120;

  @TempDir Path folder;

  List<RealBuild> builds() {
    return RealBuild.USUAL;
  }

  Stream<Arguments> generated() {
    return builds().stream()
        .flatMap(
            build ->
                Stream.of(TraceGenerator.Shape.values()).map(shape -> Arguments.of(build, shape)));
  }

  @ParameterizedTest
  @MethodSource("generated")
  void agreeAfterGeneratedTraces(RealBuild build, TraceGenerator.Shape shape) throws Exception {
    int calls = shape == TraceGenerator.Shape.SECOND_HEAPS ? HUGE_CALLS : CALLS;
    assertAgree(build, TraceGenerator.generate(shape, 1, calls), "");
    assertAgree(build, TraceGenerator.generate(shape, 2, calls), "tcache_count=0:arena_max=3");
  }

  @ParameterizedTest
  @MethodSource("builds")
  void agreeBeforeAnyHeapExists(RealBuild build) throws Exception {
    assertAgree(build, "0 stats\n", "");
  }

  @ParameterizedTest
  @MethodSource("builds")
  void agreeOnAnArenaOfSeveralHeapsThatHaveShrunk(RealBuild build) throws Exception {
    long unit = build.setup(Tunables.DEFAULTS).sizes().heapSpanBytes() / 64;
    // Trimming starts late, or freeing the first heap's top could undo the second heap at once.
    String trace =
        "0 malloc 0 1\n1 malloc 1 %d\n1 malloc 2 %d\n1 malloc 3 %d\n"
                .formatted(63 * unit, 29 * unit, 9 * unit)
            + "1 mallopt M_TRIM_THRESHOLD 0\n1 free 3\n";

    String printed = assertAgree(build, trace, "mmap_max=0:top_pad=0:trim_threshold=1G");

    assertThat(printed).contains("<aspace type=\"subheaps\" size=\"2\"/>");
  }

  @ParameterizedTest
  @MethodSource("builds")
  void agreeWhereGlibcsCountersWrapAt4GiB(RealBuild build) throws Exception {
    assumeTrue(
        build.architecture() == Architecture.X86_64, "an emulator's break cannot grow so far");
    String printed = assertAgree(build, "0 malloc 1 1\n", "top_pad=4294971392");
    assertThat(printed).contains("system bytes     =       8192", "size=\"4294975488\"");
  }

  private String assertAgree(RealBuild build, String calls, String tunablesText) throws Exception {
    Path trace = Files.writeString(folder.resolve("calls.trace"), calls);
    Tunables tunables = Tunables.parse(tunablesText);
    String real = build.real().diagnostics(trace, tunables, folder.resolve("listing"));
    Setup setup = build.setup(tunables);
    try (TraceReader reader = Traces.open(trace);
        Session session = new Session(Oracle.LOCAL.system(), setup)) {
      Replay.list(reader, session, Writer.nullWriter(), Replay.Commentator.SILENT);
      assertThat(MallocStats.of(session.inspector()) + MallocInfo.of(session.inspector(), setup))
          .isEqualTo(real + "\n");
    }
    return real;
  }
}
