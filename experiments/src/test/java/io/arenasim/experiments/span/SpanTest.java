package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.run.DelayingMailbox;
import io.arenasim.experiments.run.LaneLog;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.run.TestRuns;
import io.arenasim.experiments.spec.Experiment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The leader and its followers on threads of this JVM, with slow queues for links. */
class SpanTest {
  private record Queues(BlockingQueue<Frame> in, BlockingQueue<Frame> out) implements Link {
    @Override
    public void send(Frame frame) {
      out.add(frame);
    }

    @Override
    public Frame receive() {
      try {
        Frame frame = requireNonNull(in.poll(5, TimeUnit.MINUTES), "the other end fell silent");
        DelayingMailbox.delay();
        return frame;
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private record Spanned(Summary summary, Map<String, Integer> placement, long frames) {}

  private final LaneLog log = new LaneLog();
  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "churn, calls=60000 threads=5 cores=5",
    "churn, calls=3000 threads=4 cores=4 size=1000..200000",
    "churn, calls=2000 threads=4 size=2048..4095 arena_max=2",
    "churn, calls=2000 threads=4 cores=4 size=2048..4095 arena-policy=on-contention",
    "mstress, calls=2000 threads=3",
    "xmalloc, calls=2000 threads=2 batch=100"
  })
  void dealtOutActorsGiveTheSameResultOnAnyNumberOfNodes(String preset, String settings)
      throws Exception {
    Summary alone = TestRuns.run(preset, settings).summary();
    for (int nodes = 2; nodes <= 3; nodes++) {
      Spanned spanned =
          span(TestRuns.experiment(preset, settings), nodes, Spreading.SPREAD, Lanes.of(1));
      assertThat(spanned.summary()).isEqualTo(alone);
      assertThat(spanned.placement()).containsEntry("thread-1", 1);
    }
  }

  @Test
  void movedPartitionsGiveTheSameResultOnAnyNumberOfNodes() throws Exception {
    compareRandomExperiments(0, 3);
  }

  @Test
  @Tag("wide")
  void andSoDoManyMore() throws Exception {
    compareRandomExperiments(200, Integer.getInteger("arenasim.seeds", 20));
  }

  @Test
  void dealtOutThreadsThatShareNothingKeepTheirArenasAndSeldomUseTheNetwork() throws Exception {
    String settings = "threads=2 size=2048..4095 interval=5ms calls=";
    Spanned shorter =
        span(TestRuns.experiment("churn", settings + 10_000), 2, Spreading.SPREAD, Lanes.of(1));
    Spanned longer =
        span(TestRuns.experiment("churn", settings + 300_000), 2, Spreading.SPREAD, Lanes.of(1));

    assertThat(longer.placement())
        .containsAllEntriesOf(
            Map.of("kernel", 0, "thread-1", 1, "arena-1", 1, "thread-2", 0, "arena-2", 0));
    assertThat(longer.frames() - shorter.frames()).isLessThan(2000);
  }

  @Test
  void threadsThatContendForAnArenaMoveWithItAndContendWithoutMessages() throws Exception {
    String settings = "calls=400000 threads=12 cores=12 arena_max=3 size=2K..4K";

    Spanned spanned = span(TestRuns.experiment("churn", settings), 3, Spreading.AUTO, Lanes.of(1));

    assertThat(spanned.summary()).isEqualTo(TestRuns.run("churn", settings).summary());
    assertThat(Stream.of("arena-0", "arena-1", "arena-2").map(spanned.placement()::get))
        .containsExactlyInAnyOrder(0, 1, 2);
    assertThat(spanned.frames()).isLessThan(spanned.summary().calls() / 50);
    assertThat(notices).isEmpty();
  }

  @Test
  void aCoupledRunStaysOnTheLeaderAndSaysWhy() throws Exception {
    Experiment coupled = TestRuns.experiment("churn", "calls=100k cores=4 arena_max=1 size=2K..4K");

    Spanned spanned = span(coupled, 2, Spreading.AUTO, Lanes.of(1));

    assertThat(spanned.placement().values()).containsOnly(0);
    assertThat(spanned.frames()).isEqualTo(2);
    assertThat(notices).singleElement().asString().contains("one node", "arenas");
  }

  private void compareRandomExperiments(int firstSeed, int count) throws Exception {
    int moved = 0;
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      Experiment experiment = TestRuns.random(seed);
      Summary alone = Runs.execute(TestRuns.SYSTEM, experiment, null, RunWatcher.NONE).summary();
      for (int nodes = 2; nodes <= 3; nodes++) {
        Spanned spanned = span(experiment, nodes, Spreading.AUTO, log.eager(2));
        assertThat(spanned.summary()).as("seed %d on %d nodes", seed, nodes).isEqualTo(alone);
        moved += spanned.placement().containsValue(1) ? 1 : 0;
      }
    }
    assertThat(moved).as("runs that used a second node").isGreaterThanOrEqualTo(count / 3);
  }

  private Spanned span(Experiment experiment, int nodes, Spreading spreading, Lanes lanes)
      throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    List<Leader.Peer> peers = new ArrayList<>();
    List<Future<?>> followers = new ArrayList<>();
    for (int node = 1; node < nodes; node++) {
      Queues link = new Queues(new LinkedBlockingQueue<>(), new LinkedBlockingQueue<>());
      peers.add(new Leader.Peer(link, lanes.count()));
      followers.add(
          pool.submit(
              () ->
                  Follower.serve(TestRuns.SYSTEM, experiment, new Queues(link.out(), link.in()))));
    }
    Leader leader = new Leader(peers, lanes, spreading, notices::add);
    RunResult result;
    try (leader) {
      result = Runs.execute(TestRuns.SYSTEM, experiment, null, RunWatcher.NONE, leader);
      leader.explain();
    } finally {
      pool.shutdown();
    }
    for (Future<?> follower : followers) {
      follower.get();
    }
    return new Spanned(result.summary(), leader.placement(), leader.frames());
  }
}
