package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Invocation;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.workloads.generator.Presets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkloadsCommandTest {
  @Test
  void listsEachPresetWithWhatItDoes() {
    assertThat(Invocation.of("workloads").out())
        .contains(Presets.NAMES)
        .containsPattern("churn +Each worker frees and refills");
  }

  @Test
  void aPrintedPresetIsTheSameExperiment(@TempDir Path folder) throws IOException {
    Path copy = folder.resolve("mstress.conf");
    Files.writeString(copy, Invocation.of("workloads", "mstress").out());

    assertThat(Experiment.resolve(copy.toString(), Map.of(), warning -> {}).toRunConf())
        .isEqualTo(Experiment.resolve("mstress", Map.of(), warning -> {}).toRunConf());
  }

  @Test
  void suggestsTheNearestPreset() {
    Invocation typo = Invocation.of("workloads", "larsen");

    assertThat(typo.status()).isEqualTo(2);
    assertThat(typo.err()).contains("did you mean 'larson'?");
  }
}
