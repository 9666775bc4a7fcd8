package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import io.arenasim.workloads.generator.Presets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each preset that is a failure shows it, and the setting that it names mends it. */
class FailurePresetsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "pool-ratchet, 50k, peak_rss_bytes",
    "threshold-creep, 200, peak_rss_bytes",
    "pinned-top, 200k, final_rss_bytes"
  })
  void itsMendCutsRssFivefold(String preset, String calls, String figure) throws IOException {
    Matcher mend =
        Pattern.compile("Mend it with --set ([\\w-]+=\\w+)").matcher(Presets.text(preset));
    assertThat(mend.find()).isTrue();

    assertThat(run(figure, preset, calls, "seed=1"))
        .isGreaterThan(5 * run(figure, preset, calls, mend.group(1)));
  }

  @Test
  void cacheScratchLeavesWorkersSharingLines() throws IOException {
    assertThat(run("shared_line_blocks", "cache-scratch", "1001", "seed=1"))
        .isGreaterThanOrEqualTo(2);
  }

  private long run(String figure, String preset, String calls, String setting) throws IOException {
    Invocation run =
        Invocation.of(
            "run", preset, "--calls", calls, "--set", setting, "--json", "--out", folder,
            "--force");
    return ((Number) JSON.std.mapFrom(run.out()).get(figure)).longValue();
  }
}
