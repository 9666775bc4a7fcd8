package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.engine.lock.Jitter;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BalancerTest {
  private static final long NOW_NS = 200_000_000;

  @ParameterizedTest
  @CsvSource({"3, 1, true", "2, 2, true", "5, 6, false", "1, 3, false"})
  void aWokenThreadMovesToABusyCoreUnlessThatHasHadMoreLoad(int own, int other, boolean moves) {
    assertThat(everMoves(own, other, false)).isEqualTo(moves);
  }

  @Test
  void aWokenThreadNeverMovesBehindOneThatMaySleepUnseen() {
    assertThat(everMoves(3, 1, true)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"false, 2", "true, 1"})
  void aCoreWhoseThreadMaySleepUnseenTakesNoOthers(boolean maySleepUnseen, int threads) {
    RunQueue[] queues = queuesOf(3, 1, maySleepUnseen);
    new Balancer(queues, busyCores(), new Jitter(0)).evenOut(1, NOW_NS);
    assertThat(queues[1].awake()).isEqualTo(threads);
  }

  private static boolean everMoves(int own, int other, boolean maySleepUnseen) {
    return IntStream.range(0, 20)
        .anyMatch(seed -> coreAfterWake(queuesOf(own, other, maySleepUnseen), seed) > 0);
  }

  /** For a thread that has long slept at core 0. */
  private static int coreAfterWake(RunQueue[] queues, int seed) {
    Task sleeper = new Task(99);
    sleeper.core = 0;
    sleeper.isOnFutex = true;
    return new Balancer(queues, busyCores(), new Jitter(seed)).place(sleeper, true, NOW_NS);
  }

  /** So many threads have long kept each core busy. */
  private static RunQueue[] queuesOf(int first, int second, boolean secondMaySleepUnseen) {
    RunQueue[] queues = {new RunQueue(0, 1000, 1000), new RunQueue(1, 1000, 1000)};
    for (int thread = 0; thread < first + second; thread++) {
      queues[thread < first ? 0 : 1].add(new Task(thread), 0);
    }
    queues[1].maySleepUnseen = secondMaySleepUnseen;
    return queues;
  }

  private static IdleCores busyCores() {
    IdleCores idle = new IdleCores(2);
    idle.remove(0, 0);
    idle.remove(1, 0);
    return idle;
  }
}
