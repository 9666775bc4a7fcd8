package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunQueueTest {
  private static final long SLICE_NS = 1400;
  private static final long TICK_NS = 4000;

  private final RunQueue queue = new RunQueue(0, SLICE_NS, TICK_NS);
  private final Task first = new Task(1);
  private final Task second = new Task(2);

  @Test
  void busyThreadsTakeTurnsAtEachTick() {
    IntStream.range(0, 3).forEach(thread -> queue.add(new Task(thread), 0));
    assertThat(IntStream.range(0, 7).map(tick -> queue.choose(tick * TICK_NS).thread))
        .containsExactly(0, 1, 2, 0, 1, 2, 0);
  }

  @Test
  void aSwitchIsDueOnceTheSliceIsOverAndAnotherThreadWaits() {
    queue.add(first, 0);
    queue.choose(0);
    queue.charge(SLICE_NS);
    assertThat(queue.isSwitchDue()).isFalse();
    queue.add(second, SLICE_NS);
    queue.charge(2 * SLICE_NS - 1);
    assertThat(queue.isSwitchDue()).isFalse();
    queue.charge(2 * SLICE_NS);
    assertThat(queue.isSwitchDue()).isTrue();
  }

  @Test
  void aNewThreadsFirstSliceIsHalfAsLong() {
    queue.add(first, 0);
    queue.add(second, 0);
    queue.choose(0);
    queue.charge(SLICE_NS / 2 - 1);
    assertThat(queue.isSwitchDue()).isFalse();
    queue.charge(SLICE_NS / 2);
    queue.charge(2 * SLICE_NS);
    assertThat(queue.dueSinceNs()).isEqualTo(SLICE_NS / 2);
  }

  @ParameterizedTest
  @CsvSource({"50, true", "150, false"})
  void aWokenThreadPreemptsOnlyOneThatHasHadMoreTime(long secondsNs, boolean preempts) {
    queue.add(first, 0);
    queue.add(second, 0);
    queue.choose(0);
    queue.stopRunning(true, 100);
    assertThat(queue.choose(100)).isSameAs(second);
    queue.add(first, 100);
    assertThat(queue.isSwitchDue()).isFalse();

    queue.stopRunning(true, 100 + secondsNs);
    assertThat(queue.choose(100 + secondsNs)).isSameAs(first);
    queue.add(second, 101 + secondsNs);
    assertThat(queue.isSwitchDue()).isEqualTo(preempts);
  }

  @Test
  void onlyAWaitingThreadThatHasNotRunLatelyIsGivenUp() {
    queue.add(first, 0);
    queue.add(second, 0);
    queue.choose(0);
    queue.choose(TICK_NS);
    assertThat(queue.giveUp(TICK_NS - 1, 2 * TICK_NS)).isNull();
    assertThat(queue.giveUp(TICK_NS, 2 * TICK_NS)).isSameAs(first);
    assertThat(queue.giveUp(Long.MAX_VALUE, 2 * TICK_NS)).isNull();
    assertThat(queue.awake()).isOne();
  }

  /** Thread n runs up to n + 1 times as long as thread 0 before it sleeps for a moment. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void threadsThatSleepForMomentsGetEqualTimeHoweverLongTheyRun(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Task> tasks = IntStream.range(0, 5).mapToObj(Task::new).toList();
    tasks.forEach(task -> queue.add(task, 0));
    long[] hadNs = new long[tasks.size()];
    for (long nowNs = 0; nowNs < 1_000_000; ) {
      Task task = queue.choose(nowNs);
      long runNs = random.nextLong(1, 50L * (task.thread + 1));
      hadNs[task.thread] += runNs;
      nowNs += runNs;
      queue.add(queue.stopRunning(true, nowNs), nowNs);
    }
    LongSummaryStatistics had = LongStream.of(hadNs).summaryStatistics();
    assertThat(had.getMax() - had.getMin()).isLessThan(had.getMin() / 20);
  }
}
