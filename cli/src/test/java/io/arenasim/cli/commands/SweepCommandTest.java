package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import io.arenasim.cli.output.ShellWords;
import io.arenasim.cli.output.SweepProgress;
import io.arenasim.experiments.sweep.Sweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepCommandTest {
  @TempDir Path folder;

  @Test
  void rowsFollowTheCrossProductAndEqualSingleRuns() throws IOException {
    Invocation sweep = sweep("--vary=threads=1,3", "--vary=arena_max=1,2", "--seeds=2", "--seed=7");
    Invocation single =
        Invocation.of(
            "run",
            "churn",
            "--calls=2000",
            "--threads=3",
            "--set=arena_max=2",
            "--seed=7",
            "--json",
            "--out",
            folder.resolve("single"));

    assertThat(sweep.out())
        .startsWith("threads  arena_max  seed")
        .contains("error not measured", "8 of 8 runs done");
    assertThat(out().resolve("results.csv")).content().startsWith("threads,arena_max,seed,format,");
    assertThat(rows())
        .map(row -> row.get("threads") + row.get("arena_max") + row.get("seed"))
        .containsExactly("117", "118", "127", "128", "317", "318", "327", "328");
    assertThat(rows().get(6).get("digest")).isEqualTo(JSON.std.mapFrom(single.out()).get("digest"));
    assertThat(out().resolve("runs/0007/summary.json"))
        .hasSameBinaryContentAs(folder.resolve("single/summary.json"));
  }

  @Test
  void oneFileHoldsEveryRunsMetricsWithItsNumberAndVariedKeys() throws IOException {
    String[] options = {"--vary=arena_max=1,default", "--vary=calls=500,900"};
    sweep(options);
    String atOnce = Files.readString(out().resolve("metrics.jsonl"));
    Files.delete(out().resolve("runs/0002/summary.json"));
    sweep(options);

    assertThat(out().resolve("metrics.jsonl")).as("after resuming").hasContent(atOnce);
    List<String> labels =
        List.of(
            "1,\"arena_max\":\"1\",\"calls\":500",
            "2,\"arena_max\":\"1\",\"calls\":900",
            "3,\"arena_max\":\"default\",\"calls\":500",
            "4,\"arena_max\":\"default\",\"calls\":900");
    List<String> expected = new ArrayList<>();
    for (int run = 0; run < labels.size(); run++) {
      for (String line :
          Files.readAllLines(out().resolve("runs/000" + (run + 1) + "/metrics.jsonl"))) {
        String rest = line.substring(1).replace("\"calls\"", "\"measured_calls\"");
        expected.add("{\"run\":" + labels.get(run) + "," + rest);
      }
    }
    assertThat(atOnce.lines()).containsExactlyElementsOf(expected);
  }

  @Test
  void theManifestHoldsACommandThatAShellReadsBack() throws IOException {
    sweep("--vary", "size=64..127, 1K");

    Map<String, Object> manifest = JSON.std.mapFrom(out().resolve("sweep.json").toFile());
    assertThat(manifest)
        .containsEntry("format", 1)
        .containsEntry("varied", Map.of("size", List.of("64..127", "1K")))
        .containsEntry("seeds", List.of(1));
    assertThat((String) manifest.get("command"))
        .startsWith("arenasim sweep churn")
        .endsWith(" --vary 'size=64..127, 1K'");
    assertThat(ShellWords.quote("it's $(x)")).isEqualTo("'it'\\''s $(x)'");
  }

  @Test
  void anotherSweepInTheSameFolderIsRefusedUntilForced() throws IOException {
    sweep("--seeds=3");
    String table = Files.readString(out().resolve("results.csv"));
    Files.writeString(out().resolve("notes.txt"), "mine");

    Invocation other = sweep("--seeds=3", "--threads=5");
    assertThat(other.status()).isEqualTo(2);
    assertThat(other.err()).contains("holds a different sweep", "--force").hasLineCount(1);
    assertThat(out().resolve("results.csv")).hasContent(table);

    assertThat(sweep("--seeds=2", "--force").status()).isZero();
    assertThat(out().resolve("runs").toFile().list()).containsOnly("0001", "0002");
    assertThat(out().resolve("notes.txt")).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "results.csv | mine | holds 'results.csv' from something else",
        "sweep.json | {\"format\": 2} | needs a newer arenasim",
        "sweep.json | {\"form | a damaged sweep.json"
      })
  void filesOfOthersAreLeftAlone(String name, String text, String complaint) throws IOException {
    Files.writeString(Files.createDirectory(out()).resolve(name), text);

    assertThat(sweep("--seeds=1").err()).contains(complaint);
    assertThat(out().toFile().list()).containsOnly(name);
    assertThat(out().resolve(name)).hasContent(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary=threads | is not KEY=V1,V2",
        "--vary=threads=1,,2 | has an empty value",
        "--vary=threads=1,1 | has '1' twice",
        "--vary=threads=1,many | 'many'",
        "--vary=thraeds=1,2 | did you mean 'threads'?",
        "--vary=threads=1 --vary=threads=2 | is varied twice",
        "--vary=seed=1,2 --seeds=2 | --seeds varies it too",
        "--vary=threads=1,2 --seeds=100000 | at most 100000 runs",
        "--seeds=0 | --seeds: 0 is out of range",
        "--threads=2 | nothing to sweep"
      })
  void aBadPlanIsRefusedBeforeAnythingIsWritten(String options, String complaint) {
    Invocation refused = sweep(options.split(" "));

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(complaint).hasLineCount(1);
    assertThat(out()).doesNotExist();
  }

  @Test
  void aSignalLeavesWholeRowsAndNoFailures() throws IOException {
    try (Spawned sweep =
        Spawned.command(
            folder, "sweep", "churn", "--calls=20000", "--seeds=2000", "--out", out())) {
      Spawned.await("a row", () -> Files.exists(out().resolve("results.csv")));
      sweep.signal("TERM");

      assertThat(sweep.exitStatus()).isEqualTo(143);
      assertThat(sweep.output()).contains("the same command resumes").doesNotContain("failed");
    }
    assertThat(rows()).isNotEmpty().allMatch(row -> row.isConsistent() && !row.isMapped("error"));
  }

  @Test
  void progressEstimatesFromTheRunsOfThisCommandAlone() {
    StringWriter shown = new StringWriter();
    Iterator<Long> clockNs = List.of(0L, 60_000_000_000L).iterator();

    try (SweepProgress progress = new SweepProgress(new PrintWriter(shown), false, clockNs::next)) {
      progress.accept(new Sweep.Tally(100, 88, 0, new TreeMap<>()));
      progress.accept(new Sweep.Tally(100, 88, 2, new TreeMap<>(Map.of(90, "why"))));
    }

    assertThat(shown.toString()).endsWith("90/100 runs, 1 failed, about 5 min left\n");
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Invocation sweep(String... options) {
    Stream<Object> words = Stream.of("sweep", "churn", "--calls=2000", "--out", out());
    return Invocation.of(Stream.concat(words, Stream.of(options)).toArray());
  }

  private List<CSVRecord> rows() throws IOException {
    CSVFormat withHeader = CSVFormat.RFC4180.builder().setHeader().get();
    return CSVParser.parse(Files.readString(out().resolve("results.csv")), withHeader).getRecords();
  }
}
