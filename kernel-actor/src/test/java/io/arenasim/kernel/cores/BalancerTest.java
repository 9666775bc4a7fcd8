package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.engine.lock.Jitter;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BalancerTest {
  private static final long NOW_NS = 200_000_000;

  @ParameterizedTest
  @CsvSource({"3, 1, true", "2, 2, true", "5, 6, false", "1, 3, false"})
  void aWokenThreadMovesToABusyCoreUnlessThatHasHadMoreLoad(int own, int other, boolean moves) {
    boolean hasMoved = IntStream.range(0, 20).anyMatch(seed -> coreAfterWake(own, other, seed) > 0);
    assertThat(hasMoved).isEqualTo(moves);
  }

  /** For a thread that has long slept at core 0, while so many kept each core busy. */
  private static int coreAfterWake(int own, int other, int seed) {
    RunQueue[] queues = {new RunQueue(0, 1000, 1000), new RunQueue(1, 1000, 1000)};
    IdleCores idle = new IdleCores(2);
    for (int thread = 0; thread < own + other; thread++) {
      queues[thread < own ? 0 : 1].add(new Task(thread), 0);
    }
    idle.remove(0, 0);
    idle.remove(1, 0);
    Task sleeper = new Task(own + other);
    sleeper.core = 0;
    sleeper.isOnFutex = true;
    return new Balancer(queues, idle, new Jitter(seed)).place(sleeper, true, NOW_NS);
  }
}
