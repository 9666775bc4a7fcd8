package io.arenasim.experiments.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.workloads.generator.Presets;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentTest {
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  static List<String> presets() {
    return Presets.NAMES;
  }

  @ParameterizedTest
  @MethodSource("presets")
  void runConfReadsBackAsItself(String preset) throws IOException {
    String text =
        resolve(preset, "rlimit-as=1G", "arena_max=2", "trim-every=1.5ms", "glibc=2.41")
            .toRunConf();

    assertThat(Experiment.fromRunConf(text, null).toRunConf()).isEqualTo(text);
    assertThat(resolve(write("run.conf", text)).toRunConf()).isEqualTo(text);
  }

  @Test
  void overridesApplyOnTopOfRunConfAsOnThePreset() throws IOException {
    String file = write("run.conf", resolve("threadtest").toRunConf());

    assertThat(resolve(file, "threads=7", "size=1K..2K").toRunConf())
        .isEqualTo(resolve("threadtest", "threads=7", "size=1K..2K").toRunConf())
        .contains("threads = 7\n", "size = 1K..2K\n");
  }

  @Test
  void aShortNameWinsOverTunablesAndCanUnsetOne() {
    Experiment experiment = resolve("churn", "arena_max=2", "tunables=arena_max=4:top_pad=1M");

    assertThat(experiment.setup().tunables().values())
        .isEqualTo(Map.of(Tunable.ARENA_MAX, 2L, Tunable.TOP_PAD, 1L << 20));
    assertThat(experiment.with(Map.of("top_pad", "default"), warnings::add).setup().tunables())
        .hasToString("glibc.malloc.arena_max=2");
  }

  @Test
  void aWarningIsToldOnce() {
    resolve("churn", "mxfast=999").with(Map.of("seed", "2"), warnings::add);

    assertThat(warnings).singleElement().asString().startsWith("mxfast=999 has no effect");
  }

  @Test
  void coresFollowTheMachineProfileUnlessGiven() throws IOException {
    String machine = write("big.conf", "cores = 48");

    assertThat(resolve(write("a.conf", "preset = churn, machine = big.conf")).setup().cores())
        .isEqualTo(48);
    assertThat(resolve("churn", "machine=" + machine, "cores=3").setup().cores()).isEqualTo(3);
  }

  @Test
  void aRecordingGivesTheDefaults() {
    TraceOrigin origin = new TraceOrigin("2.40", 6, "MALLOC_ARENA_MAX=3:glibc.malloc.new=1", 4096);

    Setup setup = Experiment.setupFor(origin, Map.of("cores", "5"), warnings::add);

    assertThat(setup.glibc()).isEqualTo(Glibc.release(40));
    assertThat(setup.cores()).isEqualTo(5);
    assertThat(setup.breakOffsetBytes()).isEqualTo(4096);
    assertThat(setup.tunables()).hasToString("glibc.malloc.arena_max=3");
    assertThat(warnings)
        .hasSize(2)
        .anyMatch(warning -> warning.contains("not checked against a real build"));
  }

  @Test
  void aTraceIsKeptByItsPathAndTakesNoThreads() throws IOException {
    String trace = write("a ${b}.trace", "0 malloc 1 8\n");

    Experiment again = resolve(write("run.conf", resolve(trace).toRunConf()));

    assertThat(again.trace()).contains(Path.of(trace));
    assertThat(again.generated()).isEmpty();
    assertThatThrownBy(() -> resolve(trace, "threads=2"))
        .hasMessageStartingWith("--threads: does not apply to a trace");
  }

  @Test
  void aFileReadsTheSameAsWindowsSavesIt() throws IOException {
    String clean = resolve("larson").toRunConf();
    String typed = Presets.text("larson").toUpperCase(Locale.ROOT).replace(" ", "\t");
    Path file = folder.resolve("larson.conf");
    Files.writeString(file, "\ufeff" + typed.replace("\n", "\r\n"), StandardCharsets.UTF_16LE);

    assertThat(resolve(file.toString()).toRunConf()).isEqualToIgnoringCase(clean);
  }

  @Test
  void aFileMayIncludeItsSiblings() throws IOException {
    write("shape.conf", Presets.text("churn"));

    assertThat(resolve(write("a.conf", "include \"shape\"\nslots = 9")).toRunConf())
        .contains("slots = 9\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          thread = 4                  | a.conf:2: unknown key 'thread'; did you mean 'threads'?
          slotz = 4                   | a.conf:2: unknown key 'slotz'; did you mean 'slots'?
          slots = 0                   | a.conf:2: slots: 0 is out of range (1 to 268435456)
          slots = ${PATH}             | a.conf:2: slots: unknown parameter 'PATH'
          slots = ${slots}            | a.conf:2: slots: parameters refer to each other in a circle
          format = 2, novelty = 1     | a.conf:2: format: written by a newer arenasim
          machine { core = 2 }        | a.conf:2: unknown key 'core'; did you mean 'cores'?
          size = }                    | a.conf:2:
          include "a.conf"            | a.conf: more than 64 includes
          include "../b.conf"         | a.conf: cannot include '../b.conf'
          include url("file:/b.conf") | a.conf: cannot include 'file:/b.conf'
          """)
  void aFaultInAFileIsNamedByItsLine(String line, String message) throws IOException {
    String file = write("a.conf", "preset = churn\n" + line);

    assertThatThrownBy(() -> resolve(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder + "/" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          slot=4         | --set: unknown key 'slot'; did you mean 'slots'?
          size=big       | --set size: 'big' is not a size
          threads=0      | --threads: 0 is out of range (1 to 65534)
          arena_max=two  | --set arena_max: 'two' is not a size
          allocator=bmp  | --allocator: unknown allocator 'bmp'; did you mean 'bump'?
          trim-every=9us | --set trim-every: 9.0 us is out of range
          interval=5     | --interval: 5 ns is out of range
          """)
  void aFaultInAnOverrideIsNamedByItsOption(String setting, String message) {
    assertThatThrownBy(() -> resolve("churn", setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "include \"FILE\"",
        "include required(file(\"FILE\"))",
        "include url(\"file:FILE\")",
        "include classpath(\"io/arenasim/workloads/presets/churn.conf\")",
        "machine = \"FILE\"",
        "trace = \"FILE\"",
        "preset = churn",
        "size = ${java.specification.version}",
        "pause = ${?PATH}",
        "pause = ${\"PATH\"}"
      })
  void aJobReadsNothingButItsOwnText(String line) throws IOException {
    String job = resolve("churn").toRunConf() + line.replace("FILE", write("b.conf", "cores = 3"));

    assertThatThrownBy(() -> Experiment.fromRunConf(job, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining(System.getenv("PATH").substring(0, 8));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private Experiment resolve(String workload, String... settings) {
    Map<String, String> overrides = new HashMap<>();
    for (String setting : settings) {
      overrides.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
    }
    return Experiment.resolve(workload, overrides, warnings::add);
  }
}
