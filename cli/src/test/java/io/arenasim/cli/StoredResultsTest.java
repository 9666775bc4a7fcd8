package io.arenasim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What release f383fad stored and offered. It must work for ever, so never regenerate the files.
 */
class StoredResultsTest {
  private static final Path STORED = Path.of("src/test/resources/io/arenasim/cli/format-1");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({".,arena_max=1", "sweep,threads", "tune,pinned-top"})
  void aResultFolderStillGivesItsReport(String stored, String mentioned) throws IOException {
    Path page = folder.resolve("page.html");
    Invocation report = Invocation.of("report", STORED.resolve(stored), "-o", page);
    assertThat(report.err()).isEmpty();
    assertThat(report.status()).isZero();
    assertThat(page).content().contains(mentioned);
  }

  @Test
  void aRunConfAndAMachineProfileStillRunAndGiveEveryKey() throws IOException {
    Invocation run =
        Invocation.of(
            "run",
            STORED.resolve("run.conf"),
            "--machine",
            STORED.resolve("machine.conf"),
            "--json",
            "--out",
            folder);
    assertThat(JSON.std.mapFrom(run.out())).containsEntry("calls", 2000).containsEntry("arenas", 1);
    // Some keys appear only once a thread has waited for another.
    Invocation.of(
        "run", STORED.resolve("run.conf"), "--set=size=2K..4K", "--force", "--out", folder);
    for (String file : List.of("summary.json", "details.json", "metrics.jsonl")) {
      assertHasStoredKeys(file, STORED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads.rec.gz", "threads.trace.gz"})
  void aRecordingAndItsTraceStillGiveTheirListing(String trace) throws IOException {
    try (InputStream listing =
        new GZIPInputStream(Files.newInputStream(STORED.resolve("threads.listing.gz")))) {
      assertThat(Invocation.of("replay", STORED.resolve(trace)).out())
          .isEqualTo(new String(listing.readAllBytes(), UTF_8));
    }
  }

  @Test
  void aSweepStillGivesEveryKeyAndColumn() throws IOException {
    Invocation.of("sweep", "churn", "--calls=2000", "--vary=threads=1,2", "--out", folder);
    assertHasStoredKeys("sweep.json", STORED.resolve("sweep"));
    for (String table : List.of("results.csv", "nodes.csv")) {
      assertThat(columnsOf(folder.resolve(table)))
          .containsSubsequence(columnsOf(STORED.resolve("sweep").resolve(table)));
    }
  }

  @Test
  void aTuningStillGivesEveryKey() throws IOException {
    Invocation.of(
        "tune",
        "pinned-top",
        "--threads=1",
        "--calls=40000",
        "--set=blocks=1500",
        "--set=size=3K",
        "--out",
        folder);
    for (String file : List.of("tune.json", "baseline/summary.json", "predicted/summary.json")) {
      assertHasStoredKeys(file, STORED.resolve("tune"));
    }
  }

  @Test
  void everyCommandStillHasItsFlags() throws IOException {
    for (String line : Files.readAllLines(STORED.resolve("flags.txt"))) {
      List<String> words = List.of(line.split(" "));
      assertThat(Main.commandLine().getSubcommands()).containsKey(words.get(0));
      assertThat(
              Main.commandLine()
                  .getSubcommands()
                  .get(words.get(0))
                  .getCommandSpec()
                  .optionsMap()
                  .keySet())
          .as(words.get(0))
          .containsAll(words.subList(1, words.size()));
    }
  }

  private void assertHasStoredKeys(String file, Path stored) throws IOException {
    assertThat(keysOf(folder.resolve(file))).as(file).containsAll(keysOf(stored.resolve(file)));
  }

  /** Each key's path with the kind of its value, such as {@code .arenas[].wait_ns: number}. */
  private static Set<String> keysOf(Path file) throws IOException {
    Set<String> keys = new TreeSet<>();
    for (Object value : JSON.std.anySequenceFrom(file.toFile()).readAll()) {
      addKeys(
          value instanceof Map<?, ?> row && row.get("type") instanceof String type ? type : "",
          value,
          keys);
    }
    return keys;
  }

  private static void addKeys(String path, Object value, Set<String> keys) {
    if (value instanceof Map<?, ?> object) {
      object.forEach((key, inner) -> addKeys(path + "." + key, inner, keys));
    } else if (value instanceof List<?> list) {
      list.forEach(inner -> addKeys(path + "[]", inner, keys));
    } else {
      keys.add(
          path + (value instanceof Number ? ": number" : value instanceof String ? ": text" : ""));
    }
  }

  private static String[] columnsOf(Path table) throws IOException {
    return Files.readAllLines(table).get(0).split(",");
  }
}
