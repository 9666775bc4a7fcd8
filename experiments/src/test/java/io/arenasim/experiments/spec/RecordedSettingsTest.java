package io.arenasim.experiments.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.RecordedProcess;
import io.arenasim.traces.TraceOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a recording's host and tunables become an experiment's, and how options change them. */
class RecordedSettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "mxfast=0, arena_max=2:top_pad=1:mxfast=0",
    "MALLOC_ARENA_MAX=5, arena_max=5:top_pad=1",
    "glibc.malloc.arena_max=default, top_pad=1",
    "MALLOC_TOP_PAD_ = Default mxfast=0, arena_max=2:mxfast=0",
    "default, ''",
    "'', arena_max=2:top_pad=1"
  })
  void tunablesGoOnTopOfTheRecordings(String given, String expected) throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("t.trace"),
            "# arenasim-tunable: glibc.malloc.arena_max=2\n# arenasim-tunable: MALLOC_TOP_PAD_=1\n0 stats");
    Experiment run = Experiment.resolve(trace.toString(), Map.of("tunables", given), told -> {});
    Experiment varied = run.asRecorded().with(Map.of("tunables", given), told -> {});
    Path runConf = Files.writeString(folder.resolve("run.conf"), run.toRunConf());
    Experiment repeated = Experiment.resolve(runConf.toString(), Map.of(), told -> {});
    Setup replayed = Experiment.setupFor(run.origin(), Map.of("tunables", given), told -> {});
    assertThat(new Setup[] {run.setup(), varied.setup(), repeated.setup(), replayed})
        .extracting(Setup::tunables)
        .containsOnly(Tunables.parse(expected));
  }

  @Test
  void anUnknownTunableCannotBeUnset() {
    assertThatThrownBy(
            () -> Experiment.resolve("churn", Map.of("tunables", "arena_mx=default"), told -> {}))
        .hasMessageContaining("--tunables: unknown tunable 'arena_mx'");
  }

  @ParameterizedTest
  @CsvSource({"64, 0, 64", "8, 0, 8", "64, 1500, 2", "4, 16000, 4", "0, 0, 64"})
  void affinityAndQuotaLimitCoresButNotArenas(int affinity, long quota, int cores) {
    RecordedHost host = new RecordedHost("", 0, "", affinity, quota, 0, 0, 0);
    TraceOrigin origin = new TraceOrigin("2.36", 64, "", 0, host, RecordedProcess.UNKNOWN);
    assertThat(Experiment.setupFor(origin, Map.of(), told -> {}))
        .returns(cores, Setup::cores)
        .returns(64, Setup::hostCores);
  }
}
