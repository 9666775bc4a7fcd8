package io.arenasim.host.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.host.Host;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.host.Tools;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.traces.Samples;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
  @TempDir Path folder;
  private Path file;
  private String otherPreloads = "";

  @BeforeEach
  void needCompiler() {
    Tools.need(NativeTool.hasCompiler(), "a C compiler");
    file = folder.resolve("r");
  }

  @Test
  void logsMallocAndAllItsRelatives() {
    assertThat(record("family").status()).isZero();
    assertThat(read(file).calls())
        .containsExactly(
            "0 malloc 0 24",
            "0 calloc 1 3 100",
            "0 realloc 0 5000",
            "0 realloc 0 7000",
            "0 realloc 0 9223372036854775808",
            "0 realloc 0 0",
            "0 memalign 0 65536 10",
            "0 memalign 2 64 128",
            "0 memalign 3 32 33",
            "0 memalign 4 4096 1",
            "0 memalign 5 4096 8192",
            "0 malloc 6 9223372036854775808",
            "0 free 3",
            "0 mallopt M_TRIM_THRESHOLD 4294967295",
            "0 mallopt M_ARENA_TEST 0",
            "0 trim 7");
    assertThat(read(file).warnings()).isEmpty();
  }

  @Test
  void keepsTheSettingsInForce() {
    record("early");
    TraceOrigin origin = read(file).origin();
    assertThat(origin.glibc()).isEqualTo(Host.glibc());
    assertThat(origin.cores()).isEqualTo(RealGlibc.cores());
    assertThat(origin.tunables().split(":"))
        .containsExactlyInAnyOrder("glibc.malloc.tcache_count=0", "MALLOC_ARENA_MAX=1");
  }

  @Test
  void catchesCallsMadeBeforeAnyConstructor() {
    record("early");
    assertThat(read(file).calls()).containsExactly("0 malloc 0 111");
  }

  @Test
  void aRefusedCallFailsInTheReplayToo() {
    assertThat(record("refused").status()).isZero();
    assertThat(read(file).calls()).containsExactly("0 malloc 0 4611686018427387904");
    assertThat(read(file).warnings()).singleElement().asString().contains("refused to 1 call");
  }

  @Test
  void neverShowsAnAddressReusedBeforeItsFree() {
    record("threads");
    Reading reading = read(file);
    assertThat(reading.calls()).filteredOn(call -> call.contains("realloc")).hasSize(80_000);
    assertThat(reading.calls()).filteredOn(call -> call.endsWith("exit")).hasSize(4);
    assertThat(reading.warnings()).isEmpty();
  }

  @Test
  void aThreadExitsAfterItsDestructorsAndLeavesItsSpaceToTheNext() throws IOException {
    record("turnover");
    List<String> expected = new ArrayList<>();
    for (int thread = 1; thread <= 300; thread++) {
      expected.addAll(List.of(thread + " malloc 1 121", thread + " free 1", thread + " exit"));
    }
    assertThat(read(file).calls()).filteredOn(call -> !call.startsWith("0 ")).isEqualTo(expected);
    assertThat(Files.size(file)).isLessThan(300 * 4096 / 4);
  }

  @Test
  void forkAndExecEachBeginAFile() throws IOException {
    record("forks");
    assertThat(read(file).calls()).containsExactly("0 malloc 0 131", "0 malloc 1 151");
    assertThat(read(file).warnings()).isEmpty();
    try (Stream<Path> files = Files.list(folder)) {
      List<Reading> others = files.filter(path -> !path.equals(file)).map(this::read).toList();
      assertThat(others.stream().map(Reading::calls))
          .containsExactlyInAnyOrder(
              List.of("0 malloc 0 131", "0 free 0", "0 malloc 0 141"), List.of("0 malloc 0 111"));
      assertThat(others.stream().flatMap(other -> other.warnings().stream())).isEmpty();
    }
  }

  @Test
  void sigkillLosesNoCall() {
    assertThat(record("killed").status()).isEqualTo(128 + 9);
    assertThat(read(file).calls()).hasSize(10_000);
    assertThat(read(file).warnings()).singleElement().asString().contains("was killed");
  }

  @Test
  void theProgramOutlivesAFileThatCannotGrow() {
    assertThat(record("full")).isEqualTo(new Subprocess(0, ""));
    assertThat(read(file).calls()).hasSizeBetween(1000, 5000);
    assertThat(read(file).warnings()).singleElement().asString().contains("its size limit");
  }

  @Test
  void leavesAloneAFileThatTakesItsDescriptor() {
    Path programsFile = folder.resolve("own");
    assertThat(record("daemonise", programsFile.toString()).status()).isZero();
    assertThat(programsFile).isEmptyFile();
    assertThat(read(file).calls()).hasSize(10_002);
  }

  @Test
  void saysThatAProgramBringsItsOwnAllocator() {
    Subprocess ended =
        run(List.of(NativeTool.executable(getClass(), "own_allocator.c").toString()));
    assertThat(ended.output()).contains("brings its own allocator");
    assertThatThrownBy(() -> read(file)).hasMessageContaining("brings its own allocator");
  }

  @Test
  void leavesAPreloadedAllocatorInCharge() {
    otherPreloads = ":" + NativeTool.sharedLibrary(getClass(), "own_allocator.c");
    assertThat(record("child").status()).isZero();
    assertThat(folder.toFile().list()).containsExactly("r");
    assertThatThrownBy(() -> read(file)).hasMessageContaining("brings its own allocator");
  }

  private Subprocess record(Object... arguments) {
    return run(Recorded.scene("subject.c", arguments));
  }

  /** One arena and no tcache: a freed address goes straight to any thread. */
  private Subprocess run(List<String> command) {
    ProcessBuilder program = Recorded.preloaded(file, command);
    Map<String, String> environment = program.environment();
    environment.merge("LD_PRELOAD", otherPreloads, String::concat);
    environment.put("GLIBC_TUNABLES", "glibc.pthread.rseq=1:glibc.malloc.tcache_count=0");
    environment.put("MALLOC_ARENA_MAX", "1");
    return Subprocess.run(program);
  }

  private Reading read(Path path) {
    TraceReader reader = Traces.open(path);
    List<String> calls = Samples.untimed(reader);
    return new Reading(calls, reader.warnings(), reader.origin());
  }

  private record Reading(List<String> calls, List<String> warnings, TraceOrigin origin) {}
}
