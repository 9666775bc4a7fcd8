package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.ConfigFactory;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.machine.Machine;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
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
  void oneOfFourThreadsOnACoreTakesItBackAfterThreeSleepsInSixteen() {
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
        assertThat(one.acquire(running, 0, 0)).isEqualTo(CoreScheduler.Grant.of(0));
      } else {
        running = next;
      }
    }
    assertThat(preemptions).isBetween(155, 220);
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

  @Test
  void aWokenSleeperOfACrowdWaitsBesideAnIdleCoreUntilASliceEnds() {
    IntStream.range(2, 10).forEach(thread -> sleepOn(scheduler, thread, 0));
    scheduler.acquire(1, 0, 0);

    assertThat(scheduler.acquire(2, 0, 100).core()).isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.acquire(3, 0, 100).core()).isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.acquire(10, 0, 100).core()).as("no sleeper").isEqualTo(1);
    scheduler.release(1, 200, FutexMutex.NOBODY);
    assertThat(woken).isEmpty();

    assertThat(scheduler.renew(1, 0, 4000).core()).isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.acquire(2, 0, 4020).core()).isZero();
    assertThat(scheduler.acquire(3, 0, 4020).core()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 0", "2, 3, 286", "2, 6, 714", "2, 8, 1000", "16, 100, 0"})
  void anIdleCoreIsOverlookedMoreOftenTheMoreThreadsThereAreUnlessManyAreIdle(
      int cores, int threads, int expectedOf1000) {
    CoreScheduler many = new CoreScheduler(cores, Machine.shipped(), woken::put);
    IntStream.range(1, threads).forEach(thread -> sleepOn(many, thread, 0));
    int overlooked = 0;
    for (int wake = 0; wake < 1000; wake++) {
      many.acquire(0, 0, 0);
      int core = many.acquire(1, 0, 0).core();
      many.release(0, 0, FutexMutex.NOBODY);
      if (core == CoreScheduler.NO_CORE) {
        overlooked++;
        core = many.acquire(1, 0, 0).core();
      }
      many.release(core, 0, 1);
    }
    assertThat(overlooked).isCloseTo(expectedOf1000, withinPercentage(12));
  }

  @ParameterizedTest
  @CsvSource({"3, 1000, false", "3, 50000, true", "2, 50000, false"})
  void onlyACrowdedMachineSaysThatACoreHasHalted(int threads, long wokenNs, boolean hasHalted) {
    IntStream.range(0, threads).forEach(thread -> sleepOn(scheduler, thread, 0));
    assertThat(scheduler.acquire(0, 0, wokenNs).hasHalted()).isEqualTo(hasHalted);
  }

  private static void sleepOn(CoreScheduler scheduler, int thread, int core) {
    scheduler.release(scheduler.acquire(thread, core, 0).core(), 0, thread);
  }
}
