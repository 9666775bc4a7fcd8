package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The leader and its followers on threads of this JVM, with queues for links. */
class SpanTest {
  private record Queues(BlockingQueue<Frame> in, BlockingQueue<Frame> out) implements Link {
    @Override
    public void send(Frame frame) {
      out.add(frame);
    }

    @Override
    public Frame receive() {
      try {
        return requireNonNull(in.poll(60, TimeUnit.SECONDS), "the other end fell silent");
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private record Spanned(RunResult result, Map<String, Integer> placement, long frames) {}

  @ParameterizedTest
  @CsvSource({
    "churn, calls=300000 threads=5",
    "churn, calls=100000 threads=4 cores=4 size=1000..200000",
    "churn, calls=6000 threads=4 size=2048..4095 arena_max=2",
    "churn, calls=6000 threads=4 cores=4 size=2048..4095 arena-policy=on-contention",
    "mstress, calls=6000 threads=3",
    "xmalloc, calls=20000 threads=2"
  })
  void theResultIsTheSameOnAnyNumberOfNodes(String preset, String settings) throws Exception {
    Summary alone = TestRuns.run(preset, settings).summary();
    for (int nodes = 2; nodes <= 3; nodes++) {
      assertThat(span(TestRuns.experiment(preset, settings), nodes).result().summary())
          .isEqualTo(alone);
    }
  }

  @Test
  void threadsThatShareNothingKeepTheirArenasAndSeldomUseTheNetwork() throws Exception {
    Spanned shorter =
        span(TestRuns.experiment("churn", "calls=500000 threads=2 size=2048..4095"), 2);
    Spanned longer =
        span(TestRuns.experiment("churn", "calls=2500000 threads=2 size=2048..4095"), 2);
    assertThat(longer.placement())
        .containsAllEntriesOf(
            Map.of("kernel", 0, "thread-1", 1, "arena-1", 1, "thread-2", 0, "arena-2", 0));
    assertThat(longer.frames() - shorter.frames()).isLessThan(2000);
  }

  private static Spanned span(Experiment experiment, int nodes) throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    List<Link> links = new ArrayList<>();
    List<Future<?>> followers = new ArrayList<>();
    for (int node = 1; node < nodes; node++) {
      Queues link = new Queues(new LinkedBlockingQueue<>(), new LinkedBlockingQueue<>());
      links.add(link);
      followers.add(
          pool.submit(
              () ->
                  Follower.serve(TestRuns.SYSTEM, experiment, new Queues(link.out(), link.in()))));
    }
    Spanned spanned;
    try (Leader leader = new Leader(links)) {
      RunResult result = Runs.execute(TestRuns.SYSTEM, experiment, null, RunWatcher.NONE, leader);
      spanned = new Spanned(result, leader.placement(), leader.frames());
    } finally {
      pool.shutdown();
    }
    for (Future<?> follower : followers) {
      follower.get();
    }
    return spanned;
  }
}
