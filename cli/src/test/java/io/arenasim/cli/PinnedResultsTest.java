package io.arenasim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.workloads.generator.Presets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Notices any drift in results. CONTRIBUTING.md says how to renew them after a change of model. */
class PinnedResultsTest {
  private static final Path RESOURCES = Path.of("src/test/resources/io/arenasim/cli");
  private static final Path PINNED = RESOURCES.resolve("pinned-results.txt");
  private static final List<String> KEYS =
      List.of("digest", "virtual_ns", "arenas", "peak_rss_bytes");

  @TempDir Path folder;

  @Test
  void everyPresetAndARecordingGiveTheirPinnedResults() throws IOException {
    List<String> results = new ArrayList<>();
    for (String policy : List.of("per-thread", "on-contention")) {
      for (String preset : Presets.NAMES) {
        results.add(resultOf(Path.of(preset), policy, "--calls=60k", "--threads=4", "--cores=3"));
      }
      results.add(resultOf(RESOURCES.resolve("format-1/threads.rec.gz"), policy));
    }
    if (Boolean.getBoolean("arenasim.renew")) {
      Files.write(PINNED, results);
    }
    assertThat(results).containsExactlyElementsOf(Files.readAllLines(PINNED));
  }

  private String resultOf(Path workload, String policy, String... options) throws IOException {
    List<Object> args =
        new ArrayList<>(
            List.of(
                "run", workload, "--arena-policy", policy, "--json", "--force", "--out", folder));
    args.addAll(List.of(options));
    Invocation run = Invocation.of(args.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    Map<String, Object> summary = JSON.std.mapFrom(run.out());
    return KEYS.stream()
        .map(key -> key + "=" + summary.get(key))
        .collect(Collectors.joining(" ", workload.getFileName() + " " + policy + " ", ""));
  }
}
