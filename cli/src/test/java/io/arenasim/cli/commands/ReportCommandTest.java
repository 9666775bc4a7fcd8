package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.sweep.Manifest;
import io.arenasim.workloads.generator.Presets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportCommandTest {
  private static final long LIMIT_BYTES = 5_000_000;

  @TempDir static Path small;
  @TempDir Path folder;

  @BeforeAll
  static void runOnce() {
    assertThat(Invocation.of("run", "churn", "--calls=2000", "--out", small).status()).isZero();
  }

  /** A preset's text goes into a file of another name, so the advice can only come from figures. */
  @ParameterizedTest
  @CsvSource({
    "pool-ratchet, --calls=60k, arena_max, peak_rss_bytes",
    "threshold-creep, --calls=200, mmap_threshold, peak_rss_bytes",
    "pinned-top, --calls=120k, trim-every, final_rss_bytes",
    "churn, --calls=20k --cores=4 --set=size=2K..4K --tunables=arena_max=1, arena_max, lock_wait_ns"
  })
  void theAdvisedSettingCutsTheFigureFivefold(
      String preset, String options, String key, String figure) throws IOException {
    Path workload = Files.writeString(folder.resolve("service.conf"), Presets.text(preset));
    Path before = folder.resolve("before");
    Path after = folder.resolve("after");
    Invocation.of(
        Stream.concat(Stream.of("run", workload, "--out", before), Stream.of(options.split(" ")))
            .toArray());

    Map<?, ?> remedy = (Map<?, ?>) remedies(before).get(0);
    String setting = (String) ((List<?>) remedy.get("settings")).get(0);
    Invocation.of("run", before.resolve("run.conf"), "--set", setting, "--out", after);

    assertThat(setting).startsWith(key + "=");
    assertThat(figure(before, figure)).isGreaterThan(5 * figure(after, figure));
  }

  @Test
  void aHealthyRunGetsNoAdvice() throws IOException {
    assertThat(remedies(small)).isEmpty();
  }

  @Test
  void rebuildsTheSameFile() throws IOException {
    String written = Files.readString(small.resolve("report.html"));

    assertThat(Invocation.of("report", small).out()).contains("report.html");
    assertThat(small.resolve("report.html")).hasContent(written);
  }

  @Test
  void replacesNoOtherFileUnasked() throws IOException {
    PathUtils.copyDirectory(small, folder);
    Path own = Files.writeString(folder.resolve("report.html"), "mine");

    assertThat(Invocation.of("report", folder).err()).contains("--force");
    assertThat(own).hasContent("mine");
    assertThat(Invocation.of("report", folder, "--force").status()).isZero();
    assertThat(own).content().startsWith("<!DOCTYPE html>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          summary.json  | "format" : 1      | "format" : 2   | format 2, which needs a newer arenasim
          details.json  | "format":1        | "format":7     | format 7, which needs a newer arenasim
          metrics.jsonl | "format":1        | "format":2     | format 2, which needs a newer arenasim
          summary.json  | "calls" : \\d+    | "calls" : "x"  | :1: damaged: 'calls' is missing or wrong
          details.json  | (?s)"threads".*   | "thr           | :1: damaged: not a whole JSON object
          details.json  | (?s).*            | []             | :1: damaged: not a whole JSON object
          metrics.jsonl | "arena":0         | "arena":-1     | :2: damaged: 'arena' is missing or wrong
          metrics.jsonl | .*\\n\\z          | ' '            | it does not end where the run did
          metrics.jsonl | (?s).*            | ' '            | damaged: it is empty
          run.conf      | name =            | nam =          | 'name' is missing
          """)
  void refusesDamageInOneLine(String file, String pattern, String replacement, String complaint)
      throws IOException {
    PathUtils.copyDirectory(small, folder);
    Files.delete(folder.resolve("report.html"));
    Path damaged = folder.resolve(file);
    Files.writeString(damaged, Files.readString(damaged).replaceFirst(pattern, replacement));

    Invocation report = Invocation.of("report", folder);

    assertThat(report.status()).isEqualTo(2);
    assertThat(report.err()).hasLineCount(1).contains(damaged.toString(), complaint);
    assertThat(folder.resolve("report.html")).doesNotExist();
  }

  @Test
  void refusesWhatIsNoRun() throws IOException {
    assertThat(Invocation.of("report", folder).err()).contains("holds no results");
    assertThat(Invocation.of("report", folder.resolve("absent")).err()).contains("no such folder");
    Files.writeString(folder.resolve("sweep.json"), "{}");
    assertThat(Invocation.of("report", small, folder).err()).contains("only single runs");
  }

  @Test
  void aLongLogIsThinnedWithoutLosingItsPeakOrAnyWait() throws IOException {
    Invocation.of(
        "run",
        "churn",
        "--calls=20k",
        "--cores=4",
        "--set=size=2K..4K",
        "--set=arena_max=1",
        "--interval=1us",
        "--out",
        folder);

    Map<String, Object> data = dataOf(folder);

    assertThat(Files.readAllLines(folder.resolve("metrics.jsonl"))).hasSizeGreaterThan(3000);
    List<?> rss = (List<?>) ((Map<?, ?>) data.get("memory")).get("rss_bytes");
    assertThat(rss).hasSizeBetween(100, 601);
    assertThat(numbers(rss).max()).hasValue(figure(folder, "peak_rss_bytes"));
    List<?> waits = (List<?>) ((Map<?, ?>) data.get("heat")).get("wait_ns");
    assertThat(numbers((List<?>) waits.get(0)).sum())
        .isPositive()
        .isEqualTo(figure(folder, "lock_wait_ns"));
  }

  @Test
  void theLargestSweepStaysSmallAndKeepsItsFront() throws IOException {
    List<String> values = IntStream.range(0, 316).mapToObj(String::valueOf).toList();
    Manifest manifest =
        new Manifest(
            1, "", "", new TreeMap<>(Map.of("a", values, "b", values)), List.of(1L), 316 * 316, "");
    Files.writeString(folder.resolve("sweep.json"), JsonText.compact(manifest));
    StringBuilder table =
        new StringBuilder(
            "a,b,peak_rss_bytes,virtual_ns,arenas,lock_wait_ns,final_rss_bytes,lock_contended,"
                + "system_calls,page_faults,outcome\n");
    for (int run = 0; run < 316 * 316; run++) {
      int a = run / 316;
      int b = run % 316;
      table.append(a + "," + b + "," + (a + b) + "," + (316 - a + b));
      table.append(",123456789012".repeat(6)).append(",completed\n");
    }
    Files.writeString(folder.resolve("results.csv"), table);

    assertThat(Invocation.of("report", folder).status()).isZero();

    assertThat(Files.size(folder.resolve("report.html"))).isLessThan(LIMIT_BYTES);
    List<Object> front =
        ((List<?>) dataOf(folder).get("points"))
            .stream()
                .map(point -> (Map<?, ?>) point)
                .filter(point -> point.get("front").equals(true))
                .<Object>map(point -> point.get("at"))
                .toList();
    assertThat(front).isEqualTo(IntStream.range(0, 316).mapToObj(a -> List.of(a, 0)).toList());
  }

  private static LongStream numbers(List<?> list) {
    return list.stream().mapToLong(number -> ((Number) number).longValue());
  }

  private static List<?> remedies(Path run) throws IOException {
    return (List<?>) ((Map<?, ?>) dataOf(run).get("finding")).get("remedies");
  }

  private static Map<String, Object> dataOf(Path run) throws IOException {
    String page = Files.readString(run.resolve("report.html"));
    int start = page.indexOf('{', page.indexOf("id=\"data\""));
    return JSON.std.mapFrom(page.substring(start, page.indexOf("</script>", start)));
  }

  private static long figure(Path run, String key) throws IOException {
    return ((Number) JSON.std.mapFrom(run.resolve("summary.json").toFile()).get(key)).longValue();
  }
}
