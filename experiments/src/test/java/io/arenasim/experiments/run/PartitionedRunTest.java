package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.MetricsOutput;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever the lanes and however late their messages, a run finds what it finds in lockstep. */
class PartitionedRunTest {
  private static final ActorSystem<?> DELAYING =
      ActorSystem.create(
          Behaviors.empty(),
          "delaying",
          ConfigFactory.parseString(
                  """
                  arenasim.meetings.mailbox-type = io.arenasim.experiments.run.DelayingMailbox
                  arenasim.partition.mailbox-type = io.arenasim.experiments.run.DelayingMailbox
                  """)
              .withFallback(ConfigFactory.load()));

  @TempDir Path folder;
  private final LaneLog log = new LaneLog();
  private int runs;

  @AfterAll
  static void stop() {
    DELAYING.terminate();
  }

  @Test
  void randomExperimentsGiveOneResultOnOneTwoAndFiveLanes() throws IOException {
    compareRandomExperiments(0, 6);
  }

  @Test
  @Tag("wide")
  void andSoDoManyMore() throws IOException {
    compareRandomExperiments(100, Integer.getInteger("arenasim.seeds", 40));
  }

  @ParameterizedTest
  @CsvSource({
    "churn, threads=3 cores=3 size=2K..4K, 3",
    "churn, threads=12 cores=12 arena_max=3 size=2K..4K, 3",
    "churn, threads=4 cores=4 arena-policy=on-contention size=2K..4K, 4",
    "churn, threads=5 cores=2 pause=2us, 5",
    "churn, threads=3 cores=3 pause=1us trim-every=2ms, 3",
    "larson, threads=3 cores=3 slots=20 refills=4000 size=2K..4K, 3"
  })
  void threadsPartByTheirArenasAndNeedNoRerun(String preset, String settings, int partitions)
      throws IOException {
    Experiment experiment = TestRuns.experiment(preset, "calls=40000 " + settings);

    assertThat(filesOf(experiment, () -> log.eager(2))).isEqualTo(inLockstep(experiment));
    assertThat(log.partitions).contains(partitions);
    assertThat(log.reruns).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "churn, threads=4 cores=4 arena_max=1, linked through the arenas",
    "churn, threads=12 cores=4 arena_max=2 pause=10us, both arenas and cores",
    "xmalloc, batch=50, hand over blocks"
  })
  void coupledThreadsStayOnOneLaneAndSayWhy(String preset, String settings, String obstacle) {
    Experiment experiment = TestRuns.experiment(preset, "calls=20000 " + settings);

    Runs.execute(DELAYING, experiment, null, RunWatcher.NONE, () -> log.eager(2));

    assertThat(log.partitions).isEmpty();
    assertThat(log.obstacles).last().asString().contains(obstacle);
  }

  /**
   * Slices are short, so threads often lose their core with a lock; in the last case, unnoticed.
   */
  @ParameterizedTest
  @CsvSource({
    "size=2K..40K arena_max=2, hold-stall-gap-ns = 5000",
    "size=2K..40K arena_max=4, hold-stall-gap-ns = 5000",
    "size=2K..40K arena_max=4 arena-policy=on-contention, hold-stall-gap-ns = 5000",
    "size=900..1033 arena_max=3 calls=300k, arena-call-ns = 5000"
  })
  void threadsThatShareArenasAndCoresPartForASliceAndNeedNoRerun(String settings, String cost)
      throws IOException {
    String conf =
        TestRuns.experiment("churn", "calls=60000 threads=7 cores=2 slots=4 " + settings)
            .toRunConf();
    Experiment experiment =
        Experiment.fromRunConf(
            conf + "machine { time-slice-ns = 200000, tcache-call-ns = 100, " + cost + " }", null);

    assertThat(filesOf(experiment, () -> log.eager(2))).isEqualTo(inLockstep(experiment));
    assertThat(log.partitions).filteredOn(count -> count == 2).hasSizeGreaterThan(5);
    assertThat(log.reruns).isEmpty();
  }

  @Test
  void aRunThatIsAlwaysInTheKernelDoesNotPartByDefault() {
    Experiment experiment = TestRuns.experiment("churn", "calls=40000 cores=4 size=40M..50M");

    Runs.execute(DELAYING, experiment, null, RunWatcher.NONE, () -> Lanes.of(2).heardBy(log));

    assertThat(log.partitions).isEmpty();
    assertThat(log.obstacles).last().asString().contains("need the kernel");
  }

  @Test
  void manyThreadsShareAFewPartitionsWhenSnapshotsAreClose() {
    String settings = "calls=200k threads=16 cores=16 slots=2 size=2K interval=20us";

    RunResult result =
        Runs.execute(
            DELAYING,
            TestRuns.experiment("churn", settings),
            null,
            RunWatcher.NONE,
            () -> Lanes.of(2).heardBy(log));

    assertThat(log.partitions).isNotEmpty().allMatch(count -> count < 16);
    assertThat(result.summary()).isEqualTo(TestRuns.run("churn", settings).summary());
  }

  /** Safety does not rest on what programs say of themselves. */
  @ParameterizedTest
  @CsvSource({
    "larson, threads=4 cores=4 slots=10 refills=300 size=2K..4K",
    "larson, threads=6 cores=6 arena_max=3 slots=10 refills=900 size=2K..4K",
    "pool-ratchet, threads=4 cores=4 at-once=3 blocks=50 arena_max=3"
  })
  void programsThatHideTheirDealingsCostRerunsAndChangeNothing(String preset, String settings)
      throws IOException {
    // Whether the hidden dealings ever collide is a matter of timing, so one seed is not enough.
    for (int seed = 1; seed <= 5; seed++) {
      compareBoastful(preset, "calls=20000 seed=" + seed + " " + settings);
    }
    assertThat(log.reruns).isNotEmpty();
  }

  private void compareBoastful(String preset, String settings) throws IOException {
    Experiment experiment = TestRuns.experiment(preset, settings);
    Workload boastful = new Boastful(ActorFactory.workloadOf(experiment));
    Path metrics = Files.createTempDirectory(folder, "run").resolve("metrics");
    RunResult result;
    try (MetricsOutput file = MetricsOutput.toFile(metrics)) {
      MetricsLog rows = new MetricsLog(List.of(file), ActorPlacement.HERE::nodeOf);
      result =
          new Reruns(DELAYING, experiment, boastful, () -> log.eager(3), RunWatcher.NONE)
              .make(rows, RunCoordinator::run);
    }

    assertThat(result.summary()).isEqualTo(TestRuns.run(preset, settings).summary());
    assertThat(Files.readString(metrics))
        .isEqualTo(inLockstep(experiment).get(ResultFolder.METRICS));
  }

  private void compareRandomExperiments(int firstSeed, int count) throws IOException {
    int parted = 0;
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      Experiment experiment = TestRuns.random(seed);
      Map<String, String> expected = inLockstep(experiment);
      log.partitions.clear();
      for (int lanes : new int[] {1, 2, 5}) {
        assertThat(filesOf(experiment, () -> log.eager(lanes)))
            .as("seed %d on %d lanes", seed, lanes)
            .isEqualTo(expected);
      }
      parted += log.partitions.isEmpty() ? 0 : 1;
    }
    assertThat(parted).as("experiments that parted").isGreaterThanOrEqualTo(count / 3);
  }

  private Map<String, String> inLockstep(Experiment experiment) throws IOException {
    return filesOf(experiment, TestRuns.watching(call -> {}), ActorPlacement.HERE);
  }

  private Map<String, String> filesOf(Experiment experiment, ActorPlacement placement)
      throws IOException {
    return filesOf(experiment, RunWatcher.NONE, placement);
  }

  private Map<String, String> filesOf(
      Experiment experiment, RunWatcher watcher, ActorPlacement placement) throws IOException {
    Path out = folder.resolve("run-" + ++runs);
    Runs.execute(DELAYING, experiment, out, watcher, placement);
    return TestRuns.textsIn(out);
  }

  /** Its workers claim to keep to themselves for ever. */
  private record Boastful(Workload real) implements Workload {
    @Override
    public Program program(int thread) {
      Program program = real.program(thread);
      return new Program() {
        @Override
        public void next(Step step) {
          program.next(step);
        }

        @Override
        public long callsAlone() {
          return thread == 0 ? 0 : Long.MAX_VALUE;
        }

        @Override
        public boolean mayWait() {
          return false;
        }

        @Override
        public void forEachLive(Consumer<Block> visitor) {
          program.forEachLive(visitor);
        }
      };
    }

    @Override
    public Exchange exchange() {
      return real.exchange();
    }

    @Override
    public long expectedCalls() {
      return real.expectedCalls();
    }

    @Override
    public long seed() {
      return real.seed();
    }
  }
}
