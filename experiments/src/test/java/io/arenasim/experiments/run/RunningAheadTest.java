package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.experiments.replay.TraceGenerator;
import io.arenasim.experiments.spec.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A workload gives the same files whether its threads run ahead or keep in lockstep. */
class RunningAheadTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(TraceGenerator.Shape.class)
  void changesNoResult(TraceGenerator.Shape shape) throws IOException {
    String text = TraceGenerator.generate(shape, shape.ordinal(), 1500);
    Path trace = Files.writeString(folder.resolve("generated.trace"), text);
    String policy = shape.ordinal() % 2 == 0 ? "per-thread" : "on-contention";
    Experiment experiment = TestRuns.experiment(trace, "cores=3 arena-policy=" + policy);
    Runs.executeOneOfMany(TestRuns.SYSTEM, experiment, folder.resolve("decoded"), RunWatcher.NONE);

    assertSameEitherWay(experiment);
    assertThat(TestRuns.textsIn(folder.resolve("decoded")))
        .isEqualTo(TestRuns.textsIn(folder.resolve("ahead")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "churn size=0..1400 cores=2 arena_max=2",
        "churn size=16..80 slots=300 tcache_count=20 interval=3us",
        "churn size=500..3000 glibc=2.43 tcache_max=2048 arena-policy=on-contention",
        "churn size=16..2000 mmap_threshold=0 top_pad=0 glibc=2.31",
        "churn size=1..40M slots=8 rlimit-as=400M",
        "larson slots=30 refills=100"
      })
  void plannedCallsComeToTheSameAsSingleOnes(String words) throws IOException {
    String[] parts = words.split(" ", 2);

    assertSameEitherWay(TestRuns.experiment(parts[0], "threads=3 calls=4000 " + parts[1]));
  }

  @Test
  void aPlayedTraceMayPauseForAnyTimeAndFreeWhatWasRefused() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    StringBuilder text = new StringBuilder();
    long timeNs = 0;
    for (int line = 0; line < 3000; line++) {
      int id = line % 20;
      long bytes = random.nextInt(40) == 0 ? 1L << 46 : random.nextInt(1200);
      timeNs += random.nextInt(1 << random.nextInt(1, 17));
      text.append(id % 2)
          .append(line / 20 % 2 == 0 ? " malloc " + id + " " + bytes : " free " + id)
          .append(" @" + timeNs + "\n");
    }
    Path trace = Files.writeString(folder.resolve("paused.trace"), text);

    assertSameEitherWay(TestRuns.experiment(trace, "cores=1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 malloc 1 8;0 free 1;0 free 1 | :5: free of ID 1, which was never allocated",
        "0 malloc 1 8;0 realloc 1 0;0 free 1 | :5: free of ID 1, which was never allocated",
        "0 malloc 1 8;0 malloc 2 8;0 malloc 1 8 | :5: malloc to ID 1, which is still live",
        "0 malloc 1 8;0 malloc 2 8;0 malloc 9 8 | :5: malloc to ID 9, which is still live",
        "0 malloc 1 8;0 malloc 2 8;0 free 3 | :5: free of ID 3, which was never allocated"
      })
  void anErrorAmongPlainCallsStillNamesItsLine(String lines, String message) throws IOException {
    String text = "0 malloc 9 8;0 malloc 8 8;" + lines + ";0 free 8";
    Path trace = Files.writeString(folder.resolve("wrong.trace"), text.replace(';', '\n'));

    assertThatThrownBy(() -> TestRuns.run(trace, "")).hasMessageContaining(message);
  }

  /** In lockstep every call takes the general path. */
  private void assertSameEitherWay(Experiment experiment) throws IOException {
    Runs.execute(TestRuns.SYSTEM, experiment, folder.resolve("ahead"), RunWatcher.NONE);
    Runs.execute(
        TestRuns.SYSTEM, experiment, folder.resolve("lockstep"), TestRuns.watching(call -> {}));
    assertThat(TestRuns.textsIn(folder.resolve("ahead")))
        .isEqualTo(TestRuns.textsIn(folder.resolve("lockstep")));
  }
}
