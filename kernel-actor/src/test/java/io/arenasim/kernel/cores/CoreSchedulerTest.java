package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.ConfigFactory;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoreSchedulerTest {
  private final Map<Integer, Long> woken = new LinkedHashMap<>();
  private final CoreScheduler scheduler =
      new CoreScheduler(
          2, Machine.of(ConfigFactory.parseString("context-switch-ns = 20")), woken::put);

  @Test
  void aThreadGoesBackToItsLastCoreIfThatIsIdle() {
    assertThat(scheduler.acquire(1, 1, 0).core()).isEqualTo(1);
    assertThat(scheduler.acquire(2, 1, 0).core()).isZero();
  }

  @Test
  void aSliceIsRenewedOnlyWhileNobodyIsQueued() {
    scheduler.acquire(1, CoreScheduler.NO_CORE, 0);
    scheduler.acquire(2, CoreScheduler.NO_CORE, 0);
    assertThat(scheduler.renew(2, 1, 100).core()).isEqualTo(1);
    assertThat(scheduler.acquire(3, CoreScheduler.NO_CORE, 0).core())
        .isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.renew(2, 1, 200).core()).isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.acquire(3, CoreScheduler.NO_CORE, 0).core()).isEqualTo(1);
    scheduler.release(0, 300, FutexMutex.NOBODY);
    assertThat(woken.keySet()).containsExactly(3, 2);
    assertThat(woken.get(3)).isBetween(210L, 230L);
    assertThat(woken.get(2)).isBetween(310L, 330L);
    assertThat(scheduler.acquire(2, 1, 0).core()).isZero();
  }

  @Test
  void aWokenSleeperTakesItsCoreBackHalfAsOftenAsOneOfTheThreadsThereWould() {
    int preemptions = 0;
    Deque<Integer> order = new ArrayDeque<>();
    CoreScheduler one =
        new CoreScheduler(1, Machine.shipped(), (thread, atNs) -> order.add(thread));
    IntStream.range(0, 4).forEach(thread -> one.acquire(thread, CoreScheduler.NO_CORE, 0));
    int running = 0;
    for (int sleep = 0; sleep < 1000; sleep++) {
      one.release(0, 0, running);
      int next = order.remove();
      boolean isClaimed = one.acquire(next, 0, 0).isClaimed();
      assertThat(one.acquire(running, 0, 0).core()).isEqualTo(CoreScheduler.NO_CORE);
      if (isClaimed) {
        preemptions++;
        assertThat(one.renew(next, 0, 0).core()).isEqualTo(CoreScheduler.NO_CORE);
        assertThat(order.remove()).isEqualTo(running);
        assertThat(one.acquire(running, 0, 0)).isEqualTo(new CoreScheduler.Grant(0, false));
      } else {
        running = next;
      }
    }
    assertThat(preemptions).isBetween(95, 155);
  }

  @ParameterizedTest
  @CsvSource({
    // When thread 1 slept, when thread 2 took the core, when it offers, and whether it keeps it.
    "0, 0, 900, true",
    "0, 0, 1100, false",
    "2000, 2000, 5900, true",
    "2000, 2000, 6100, false",
    "30000, 30000, 33000, true",
    "30000, 700000, 703000, false"
  })
  void aWakerLosesItsCoreOnlyToAThreadThatHasLatelyHadFarLessTime(
      long sleepUs, long startUs, long offerUs, boolean keeps) {
    CoreScheduler one = new CoreScheduler(1, Machine.shipped(), woken::put);
    one.acquire(1, CoreScheduler.NO_CORE, 0);
    one.release(0, sleepUs * 1000, 1);
    one.acquire(2, CoreScheduler.NO_CORE, startUs * 1000);
    assertThat(one.offer(2, 0, offerUs * 1000)).as("with nobody queued").isTrue();
    one.acquire(1, 0, offerUs * 1000);

    assertThat(one.offer(2, 0, offerUs * 1000)).isEqualTo(keeps);
    assertThat(woken.containsKey(1)).isEqualTo(!keeps);
  }

  @ParameterizedTest
  @CsvSource({"2, 8000", "4, 6000", "8, 3000"})
  void aCoreIdlesLessAfterASleepTheMoreThreadsWait(int threads, double idleNs) {
    Machine machine = Machine.shipped().with(Cost.SLEEP_IDLE, 24_000).with(Cost.CONTEXT_SWITCH, 1);
    Deque<Integer> order = new ArrayDeque<>();
    LongSummaryStatistics idle = new LongSummaryStatistics();
    CoreScheduler one =
        new CoreScheduler(
            1,
            machine,
            (thread, atNs) -> {
              order.add(thread);
              idle.accept(atNs);
            });
    IntStream.range(0, threads).forEach(thread -> one.acquire(thread, CoreScheduler.NO_CORE, 0));
    int running = 0;
    for (int sleep = 0; sleep < 2000; sleep++) {
      one.release(0, 0, running);
      one.acquire(running, 0, 0);
      running = order.remove();
      one.acquire(running, 0, 0);
    }
    assertThat(idle.getAverage()).isCloseTo(idleNs, withinPercentage(10));
  }
}
