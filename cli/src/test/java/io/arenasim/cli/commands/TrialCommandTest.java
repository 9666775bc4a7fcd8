package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.host.NativeTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialCommandTest {
  private static final long MIB = 1 << 20;

  /** Freeing a mapped block raises the threshold, so the second one stays in the heap. */
  private static final String KEEPS_A_FREED_BLOCK =
      """
      #include <stdlib.h>
      #include <string.h>
      #include <time.h>
      #include <unistd.h>
      int main(void) {
        struct timespec began, done;
        clock_gettime(CLOCK_MONOTONIC, &began);
        for (int i = 0; i < 2; i++) free(memset(malloc(16 << 20), 1, 16 << 20));
        clock_gettime(CLOCK_MONOTONIC, &done);
        long busy_us = (done.tv_sec - began.tv_sec) * 1000000 + (done.tv_nsec - began.tv_nsec) / 1000;
        usleep(150000 + 3 * busy_us);
      }
      """;

  @TempDir Path folder;

  @BeforeEach
  void needsACompiler() {
    HostTools.need(NativeTool.hasCompiler(), "a C compiler");
  }

  @Test
  void showsTheMemoryThatATunableSavesInAChildProcessToo() throws Exception {
    Path program = HostTools.compile(KEEPS_A_FREED_BLOCK, folder.resolve("keeps"));

    Invocation trial =
        Invocation.of(
            "trial",
            "--json",
            "--runs=1",
            "--tunables=mmap_threshold=128K",
            "sh",
            "-c",
            program + "; true");

    List<Map<String, Object>> results = alternatives(trial);
    assertThat(results.get(1).get("environment"))
        .isEqualTo(Map.of("GLIBC_TUNABLES", "glibc.malloc.mmap_threshold=131072"));
    assertThat(median(results.get(0), "typical_rss_bytes")).isBetween(16 * MIB, 22 * MIB);
    assertThat(median(results.get(1), "typical_rss_bytes")).isBetween(1L, 6 * MIB);
    assertThat(median(results.get(1), "peak_rss_bytes")).isBetween(16 * MIB, 22 * MIB);
    assertThat(median(results.get(1), "cpu_ns"))
        .isBetween(1L, median(results.get(1), "wall_ns") - 100_000_000);
  }

  @Test
  void alternativesTakeTurns() throws Exception {
    Path log = folder.resolve("log");
    Path library = HostTools.compile("int nothing;", folder.resolve("lib.so"), "-shared");

    Invocation trial =
        Invocation.of(
            "trial",
            "--runs=2",
            "--tunables",
            "MALLOC_TOP_PAD_=1K glibc.pthread.rseq=0",
            "--preload",
            library,
            "--",
            "sh",
            "-c",
            "echo noise; echo \"$MALLOC_TOP_PAD_,$GLIBC_TUNABLES,$LD_PRELOAD\" >> " + log);

    String tuned = "1024,glibc.pthread.rseq=0,";
    assertThat(Files.readAllLines(log))
        .containsExactly(",,", tuned, ",," + library, tuned, ",," + library, ",,");
    assertThat(trial.out()).contains("typical RSS", "spread", "change").doesNotContain("noise");
  }

  @Test
  void everyRunReadsTheSameInputAndTheDefaultsAreGlibcs() throws Exception {
    Path log = folder.resolve("log");
    ProcessBuilder trial =
        HostTools.arenasim(
                "trial",
                "--runs=2",
                "sh",
                "-c",
                "echo $(cat) $MALLOC_ARENA_MAX $GLIBC_TUNABLES >> " + log)
            .redirectInput(Files.writeString(folder.resolve("input"), "input").toFile());
    trial.environment().put("MALLOC_ARENA_MAX", "1");
    trial.environment().put("GLIBC_TUNABLES", "glibc.malloc.top_pad=0:glibc.pthread.rseq=0");

    assertThat(trial.start().waitFor()).isZero();

    assertThat(Files.readString(log)).isEqualTo("input glibc.pthread.rseq=0\n".repeat(2));
  }

  @Test
  void aDurationStopsTheProgramAndWhatItStarted() throws Exception {
    Path pid = folder.resolve("pid");

    Invocation trial =
        Invocation.of(
            "trial",
            "--json",
            "--runs=1",
            "--duration=500ms",
            "sh",
            "-c",
            "sleep 600 & echo $! > " + pid + "; wait");

    assertThat(median(alternatives(trial).get(0), "wall_ns"))
        .isBetween(500_000_000L, 60_000_000_000L);
    assertThat(ProcessHandle.of(Long.parseLong(Files.readString(pid).strip()))).isEmpty();
  }

  @Test
  void aFailedRunGivesNoFigures() {
    String fails = "test -z \"$GLIBC_TUNABLES\" || { echo no room >&2; exit 3; }";

    Invocation alternative =
        Invocation.of("trial", "--runs=1", "--tunables=top_pad=0", "sh", "-c", fails);
    Invocation defaults = Invocation.of("trial", "false");

    assertThat(alternative.status()).isOne();
    assertThat(alternative.out()).contains("top_pad=0\n  ended with status 3: 'no room'");
    assertThat(defaults.status()).isOne();
    assertThat(defaults.err()).contains("under the defaults, false ended with status 1");
  }

  @ParameterizedTest
  @CsvSource({
    "--tunables=glibc.malloc.arena_mx=1, did you mean 'glibc.malloc.arena_max'",
    "--tunables=:, names no setting",
    "--preload=nosuchalloc, neither a file nor an installed library",
    "--preload=/etc/passwd, not a shared library",
    "--runs=0, --runs: 0 is out of range",
    "--duration=0, must be 1ms or more"
  })
  void refusesWhatWouldQuietlyMeasureTheDefaults(String option, String complaint) {
    Invocation trial = Invocation.of("trial", option, "true");

    assertThat(trial.status()).isEqualTo(2);
    assertThat(trial.err()).contains(complaint);
  }

  @SuppressWarnings("unchecked")
  private static List<Map<String, Object>> alternatives(Invocation trial) throws IOException {
    assertThat(trial.status()).as(trial.err()).isZero();
    return (List<Map<String, Object>>) JSON.std.mapFrom(trial.out()).get("alternatives");
  }

  private static long median(Map<String, Object> alternative, String key) {
    return ((Number) ((Map<?, ?>) alternative.get(key)).get("median")).longValue();
  }
}
