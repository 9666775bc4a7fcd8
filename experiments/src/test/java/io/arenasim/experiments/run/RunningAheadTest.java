package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.replay.TraceGenerator;
import io.arenasim.experiments.spec.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A generated trace gives the same files whether its threads run ahead or keep in lockstep. */
class RunningAheadTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(TraceGenerator.Shape.class)
  void changesNoResult(TraceGenerator.Shape shape) throws IOException {
    String text = TraceGenerator.generate(shape, shape.ordinal(), 1500);
    Path trace = Files.writeString(folder.resolve("generated.trace"), text);
    String policy = shape.ordinal() % 2 == 0 ? "per-thread" : "on-contention";
    Experiment experiment = TestRuns.experiment(trace, "cores=3 arena-policy=" + policy);

    Runs.execute(TestRuns.SYSTEM, experiment, folder.resolve("ahead"), RunWatcher.NONE);
    Runs.execute(
        TestRuns.SYSTEM, experiment, folder.resolve("lockstep"), TestRuns.watching(call -> {}));
    Runs.executeOneOfMany(TestRuns.SYSTEM, experiment, folder.resolve("decoded"), RunWatcher.NONE);

    assertThat(TestRuns.textsIn(folder.resolve("ahead")))
        .isEqualTo(TestRuns.textsIn(folder.resolve("lockstep")))
        .isEqualTo(TestRuns.textsIn(folder.resolve("decoded")));
  }
}
