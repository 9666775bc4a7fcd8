package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What commands say first of a recording: whether it fits, and which file of a family matters. */
class PrefaceTest {
  private static final long MIB = 1 << 20;
  private static final String MISFIT = "The simulation does not match the recording";
  private static final String HOLDS_50_MIB = "0 outside 2097152 @0;0 malloc 1 50331648 @10;";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"run", "run --set arena_max=1", "tune", "sweep --seeds 1"})
  void aMisfitComesFirstInEveryCommandAndItsReport(String command) throws IOException {
    Path file = write("r", "program: app;pid: 7", HOLDS_50_MIB + "0 rss " + 20 * MIB + " 0 @20");
    Invocation result = invoke(command, file);
    assertThat(result.out())
        .startsWith(MISFIT)
        .contains("50.0 MiB at the peak", "real RSS was 20.0 MiB", "Likely cause: pages left");
    assertThat(folder.resolve("out/report.html")).content().contains(MISFIT);
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      Path run =
          files.filter(path -> path.endsWith("metrics.jsonl")).findAny().orElseThrow().getParent();
      assertThat(Invocation.of("report", run).err()).startsWith(MISFIT);
    }

    write("r", "program: app;pid: 7", HOLDS_50_MIB + "0 rss " + 47 * MIB + " 0 @20");
    assertThat(invoke(command, file).out()).doesNotContain(MISFIT);
    assertThat(folder.resolve("out/report.html")).content().doesNotContain(MISFIT);
  }

  @ParameterizedTest
  @CsvSource({
    "pid: 7, 0 malloc 1 50331648;0 rss 1000000 0, writes little of what it allocates",
    "pid: 7, 0 malloc 1 8;0 rss 90000000 0, holds memory that is not malloc's",
    "forked: yes, 0 outside 1;0 rss 90000000 0, the heap that it inherited",
    "huge-pages: always, 0 outside 1;0 rss 90000000 0, huge pages",
    "pid: 7, 0 outside 1;0 malloc 1 50331648;0 rss 50331648 0;0 rss 1 0, at the end"
  })
  void theCauseFollowsFromWhatIsKnown(String header, String calls, String cause)
      throws IOException {
    Invocation run = invoke("run --json", write("r", header, calls));
    assertThat(run.err()).startsWith(MISFIT).contains(cause);
    assertThat(JSON.std.mapFrom(run.out())).containsKey("peak_process_rss_bytes");
  }

  @Test
  void otherSettingsAreNotHeldAgainstTheRecording() throws IOException {
    String calls =
        "0 outside 1;0 malloc 1 9000000;0 free 1;0 malloc 1 8000000;0 malloc 2 5000;0 free 1;";
    Path file = write("r", "pid: 7", calls + "0 rss 9000000 0;0 rss 8000000 0");
    assertThat(invoke("run --set mmap_threshold=128K", file).out()).doesNotContain(MISFIT);
  }

  @ParameterizedTest
  @CsvSource({"run", "tune"})
  void aWrappersFilePointsToTheProgram(String command) throws IOException {
    Path first =
        write(
            "r",
            "program: /usr/bin/env;pid: 7;peak-rss-bytes: 1000000;started-ns: 50",
            "0 malloc 1 8");
    write("r.7", "program: python3;pid: 7;peak-rss-bytes: 52428800;started-ns: 60", HOLDS_50_MIB);
    write(
        "r.8",
        "program: python3;pid: 8;peak-rss-bytes: 52428800;started-ns: 60;forked: yes",
        "0 fork");
    write("r.8.2", "program: ls;pid: 8;peak-rss-bytes: 2000000;started-ns: 70", "0 malloc 1 8");
    write("r.3", "program: stale;pid: 3;peak-rss-bytes: 99000000;started-ns: 9", "0 malloc 1 8");
    assertThat(invoke(command, first).out())
        .startsWith(first + " holds env (process 7), one of 4 recorded processes.")
        .contains(
            "matters is python3 (process 7), with 50.0 MiB at its peak, in " + first + ".7\n");
    assertThat(invoke("run", folder.resolve("r.7")).out()).doesNotContain("matters");
  }

  @ParameterizedTest
  @CsvSource({"9000000000, 72", "1500000000, 66"})
  void aServersTotalCountsSharedPagesOnce(long parentEndNs, long totalMib) throws IOException {
    String start = "0 outside 2097152 @0;0 malloc 1 41943040 @10;";
    Path first =
        write("r", "program: app;pid: 7;peak-rss-bytes: 44040192", start + "0 end @" + parentEndNs);
    for (int pid = 8; pid <= 10; pid++) {
      write(
          "r." + pid,
          "program: app;forked: yes;parent-pid: 7;peak-rss-bytes: 48234496;pid: " + pid,
          start
              + "0 fork @1000000000;0 malloc 2 4194304 @2000000000;0 touch 1 0 6291456;0 end @3000000000");
    }
    Map<String, Object> run = JSON.std.mapFrom(invoke("run --family --json", first).out());
    assertThat(run).containsEntry("family_processes", 4);
    assertThat(((Number) run.get("family_peak_rss_bytes")).longValue() / MIB).isEqualTo(totalMib);
    assertThat(((Number) run.get("peak_process_rss_bytes")).longValue() / MIB).isEqualTo(46);
  }

  @Test
  void aFamilyNeedsARecording() {
    assertThat(Invocation.of("run", "churn", "--family").err()).contains("needs a recording");
  }

  private Invocation invoke(String command, Path file) {
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(List.of(file, "--force", "--out", folder.resolve("out")));
    Invocation result = Invocation.of(words.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  private Path write(String name, String header, String calls) throws IOException {
    String text =
        "# arenasim-" + header.replace(";", "\n# arenasim-") + "\n" + calls.replace(';', '\n');
    return Files.writeString(folder.resolve(name), text);
  }
}
