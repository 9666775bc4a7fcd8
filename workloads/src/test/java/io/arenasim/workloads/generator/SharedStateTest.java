package io.arenasim.workloads.generator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedStateTest {
  private static final long[] BATCH = {};

  private final SharedState.Queue queue = new SharedState.Queue();
  private final List<Integer> woken = new ArrayList<>();

  @Test
  void aRunningSenderTakesTheRoomThatASleeperWasWokenFor() {
    assertThat(queue.send(1, BATCH, 1, woken::add)).isTrue();
    assertThat(queue.send(2, BATCH, 1, woken::add)).isFalse();
    queue.receive(3, woken::add);
    assertThat(woken).containsExactly(2);
    assertThat(queue.send(1, BATCH, 1, woken::add)).isTrue();
    assertThat(queue.send(2, BATCH, 1, woken::add)).isFalse();
    queue.receive(3, woken::add);
    assertThat(woken).containsExactly(2, 2);
  }

  @Test
  void eachBatchWakesTheReceiverThatHasSleptLongest() {
    for (int receiver : List.of(4, 2, 3)) {
      assertThat(queue.receive(receiver, woken::add)).isNull();
    }
    queue.send(1, BATCH, 100, woken::add);
    queue.send(1, BATCH, 100, woken::add);
    assertThat(woken).containsExactly(4, 2);
  }
}
