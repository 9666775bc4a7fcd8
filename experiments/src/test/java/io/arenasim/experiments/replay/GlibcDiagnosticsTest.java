package io.arenasim.experiments.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.inspect.MallocInfo;
import io.arenasim.experiments.inspect.MallocStats;
import io.arenasim.host.NativeTool;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** malloc_stats and malloc_info, byte for byte against the real ones. */
class GlibcDiagnosticsTest {
  private static final int CALLS = 1500;

  /** The real replayer touches every page of these traces' huge blocks. */
  private static final int HUGE_CALLS = 120;

  @TempDir Path folder;

  static Stream<Arguments> generated() {
    return Oracle.versions().stream()
        .flatMap(
            glibc ->
                Stream.of(TraceGenerator.Shape.values()).map(shape -> Arguments.of(glibc, shape)));
  }

  @ParameterizedTest
  @MethodSource("generated")
  void agreeAfterGeneratedTraces(Glibc glibc, TraceGenerator.Shape shape) throws Exception {
    int calls = shape == TraceGenerator.Shape.SECOND_HEAPS ? HUGE_CALLS : CALLS;
    assertAgree(glibc, TraceGenerator.generate(shape, 1, calls), "");
    assertAgree(glibc, TraceGenerator.generate(shape, 2, calls), "tcache_count=0:arena_max=3");
  }

  @ParameterizedTest
  @EnumSource
  void agreeBeforeAnyHeapExists(Glibc glibc) throws Exception {
    assertAgree(glibc, "0 stats\n", "");
  }

  @ParameterizedTest
  @EnumSource
  void agreeOnAnArenaOfSeveralHeapsThatHaveShrunk(Glibc glibc) throws Exception {
    String trace =
        "0 malloc 0 1\n1 malloc 1 40000000\n1 malloc 2 30000000\n1 malloc 3 9000000\n1 free 3\n";

    String printed = assertAgree(glibc, trace, "mmap_threshold=33554432:mmap_max=0");

    assertThat(printed).contains("<aspace type=\"subheaps\" size=\"2\"/>");
  }

  @ParameterizedTest
  @EnumSource
  void agreeWhereGlibcsCountersWrapAt4GiB(Glibc glibc) throws Exception {
    String printed = assertAgree(glibc, "0 malloc 1 1\n", "top_pad=4294971392");

    assertThat(printed).contains("system bytes     =       8192", "size=\"4294975488\"");
  }

  private String assertAgree(Glibc glibc, String calls, String tunablesText) throws Exception {
    Path trace = Files.writeString(folder.resolve("calls.trace"), calls);
    Tunables tunables = Oracle.tunables(tunablesText);
    String real = real(glibc, trace, tunables);
    Setup setup = Setup.of(glibc, RealGlibc.cores(), tunables);
    try (TraceReader reader = Traces.open(trace);
        Session session = new Session(Oracle.LOCAL.system(), setup)) {
      Replay.list(reader, session, Writer.nullWriter(), Replay.Commentator.SILENT);
      assertThat(MallocStats.of(session.inspector()) + MallocInfo.of(session.inspector()))
          .isEqualTo(real);
    }
    return real;
  }

  private static String real(Glibc glibc, Path trace, Tunables tunables) throws Exception {
    List<String> command = new ArrayList<>();
    Oracle.real(glibc);
    if (!RealGlibc.ofHost().version().equals(glibc.toString())) {
      String libraries = System.getenv(RealGlibc.variable(glibc));
      command.addAll(List.of(libraries + "/ld-linux-x86-64.so.2", "--library-path", libraries));
    }
    command.add(NativeTool.executable(RealGlibc.class, "/replayer/replayer.c").toString());
    command.add(trace.toString());
    Path preload = NativeTool.sharedLibrary(GlibcDiagnosticsTest.class, "diagnose_at_exit.c");
    ProcessBuilder replayer =
        new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD);
    replayer.environment().clear();
    replayer.environment().put("LD_PRELOAD", preload.toString());
    replayer.environment().put("GLIBC_TUNABLES", tunables.toString());
    Process process = replayer.start();
    String printed = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }
}
