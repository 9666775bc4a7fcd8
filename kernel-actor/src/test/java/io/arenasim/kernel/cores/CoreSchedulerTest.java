package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoreSchedulerTest {
  private static final long TICK_NS = 4_000_000;
  private static final Machine MACHINE =
      Machine.of(ConfigFactory.parseString("context-switch-ns = 20, time-slice-ns = 4ms"))
          .with(Cost.QUICK_WAKE, 100)
          .with(Cost.QUICK_WAKE_LATENCY, 1100);

  private final Map<Integer, Long> woken = new LinkedHashMap<>();
  private final CoreScheduler scheduler = new CoreScheduler(2, MACHINE, woken::put);

  @Test
  void aThreadWithACoreToItselfAlwaysGetsTheExpectedReply() {
    start(2);
    scheduler.release(0, Leaving.ON_FUTEX, 10);
    scheduler.release(1, Leaving.ON_FUTEX, 20);
    assertThat(scheduler.acquire(1, TICK_NS)).isEqualTo(Grant.of(1));
    assertThat(scheduler.tick(1, 2 * TICK_NS)).isEqualTo(Grant.of(1));
    assertThat(scheduler.acquire(0, 2 * TICK_NS)).isEqualTo(Grant.of(0));
    assertThat(woken).isEmpty();
  }

  @Test
  void aCoreToWhichASleeperWillReturnIsNeverAThreadsOwn() {
    start(3);
    scheduler.release(0, Leaving.ON_FUTEX, 0);
    scheduler.release(1, Leaving.FOR_GOOD, 0);
    assertThat(scheduler.acquire(2, 100)).isEqualTo(sharing(0));
    assertThat(scheduler.acquire(0, 200)).isEqualTo(Grant.of(1));
    assertThat(scheduler.tick(0, TICK_NS)).isEqualTo(Grant.of(0));
  }

  @Test
  void aTickEndsASliceOnlyAtTheCoreWhereAThreadWaits() {
    start(3);
    assertThat(scheduler.tick(0, TICK_NS / 8)).isEqualTo(sharing(0));
    assertThat(scheduler.tick(1, TICK_NS)).isEqualTo(sharing(1));
    assertThat(scheduler.tick(0, TICK_NS).isQueued()).isTrue();
    assertThat(woken).containsOnlyKeys(2);
    // An interrupt of 1,000 ns and a switch of 20 ns, on average.
    assertThat(woken.get(2) - TICK_NS).isBetween(510L, 1530L);
    assertThat(scheduler.acquire(2, TICK_NS + 1530)).isEqualTo(sharing(0));
  }

  @ParameterizedTest
  @CsvSource({"FOR_GOOD, true", "FOR_A_TIME, true", "ON_FUTEX, false"})
  void aCoreThatWillSoonBeNeededAgainTakesNoWarmThread(Leaving leaving, boolean takes) {
    start(3);
    scheduler.tick(0, TICK_NS);
    scheduler.release(1, leaving, TICK_NS + 100);
    assertThat(woken.containsKey(0)).isEqualTo(takes);
  }

  @ParameterizedTest
  @CsvSource({"100000, false", "600000, true"})
  void aTickGivesAnIdleCoreOnlyAColdThread(long afterNs, boolean moves) {
    start(3);
    scheduler.tick(0, TICK_NS);
    scheduler.release(1, Leaving.ON_FUTEX, TICK_NS);
    assertThat(scheduler.tick(0, TICK_NS + afterNs)).isEqualTo(sharing(0));
    assertThat(woken.containsKey(0)).isEqualTo(moves);
  }

  @Test
  void twoBusyThreadsDoNotShareACoreBesideAnIdleOneForLong() {
    start(3);
    scheduler.tick(0, TICK_NS);
    scheduler.release(1, Leaving.ON_FUTEX, TICK_NS);
    IntStream.rangeClosed(2, 4).forEach(tick -> scheduler.tick(0, tick * TICK_NS));
    assertThat(IntStream.of(0, 2).map(thread -> scheduler.acquire(thread, 5 * TICK_NS).core()))
        .containsExactlyInAnyOrder(0, 1);
  }

  @ParameterizedTest
  @CsvSource({"100, -1", "200000000, 1"})
  void aWokenThreadOverlooksAnIdleCoreOnlyIfTheMachineHasBeenBusy(long wokenNs, int core) {
    start(3);
    scheduler.release(0, Leaving.ON_FUTEX, 0);
    scheduler.release(1, Leaving.ON_FUTEX, 0);
    assertThat(scheduler.acquire(0, wokenNs).core()).isEqualTo(core);
  }

  @Test
  void aThreadIsToldOfASleeperAndMakesWayForItOnlyInTheKernel() {
    CoreScheduler one = new CoreScheduler(1, MACHINE, woken::put);
    IntStream.range(0, 2).forEach(thread -> one.acquire(thread, 0));
    one.release(0, Leaving.ON_FUTEX, 1000);
    assertThat(one.acquire(1, 1000).rivals()).isEqualTo(Grant.Rivals.ASLEEP);
    one.acquire(0, 1100);
    one.release(0, Leaving.ON_FUTEX, 1200);
    one.acquire(0, 1200);
    woken.clear();

    assertThat(one.acquire(1, 1300)).isEqualTo(Grant.preempting(0));
    assertThat(one.offer(0, Mode.USER, 1400))
        .isEqualTo(new Grant(0, Grant.Rivals.DUE, 1300, CoreScheduler.NO_CORE));
    assertThat(woken).isEmpty();
    assertThat(one.offer(0, Mode.SYSTEM_CALL, 1500).isQueued()).isTrue();
    assertThat(woken).containsOnlyKeys(1);
  }

  @Test
  void anInterruptIsChargedToTheThreadThatItStops() {
    CoreScheduler one = new CoreScheduler(1, MACHINE.with(Cost.TIME_SLICE, 100_000), woken::put);
    IntStream.range(0, 2).forEach(thread -> one.acquire(thread, 0));
    one.release(0, Leaving.ON_FUTEX, 100);
    one.acquire(0, 100);
    one.release(0, Leaving.ON_FUTEX, 150);
    one.acquire(1, 150);
    assertThat(one.offer(0, Mode.INTERRUPT, 150).isQueued()).isTrue();

    // The other would have had more than its share by now, if the interrupt had been its time.
    one.release(0, Leaving.ON_FUTEX, 500);
    one.acquire(1, 2000);
    assertThat(one.rivalsAt(0)).isEqualTo(Grant.Rivals.DUE);
  }

  @Test
  void busyCoresEvenOutTheirQueuesNowAndThen() {
    start(6);
    scheduler.release(1, Leaving.FOR_GOOD, 0);
    scheduler.release(1, Leaving.FOR_GOOD, 0);
    assertThat(scheduler.tick(1, 7 * TICK_NS)).isEqualTo(sharing(1));
    scheduler.tick(1, 8 * TICK_NS);
    assertThat(scheduler.tick(1, 9 * TICK_NS).isQueued()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"3, 100, false", "3, 50000, true", "2, 50000, false"})
  void onlyACrowdedMachineSaysThatACoreHasHalted(int threads, long wokenNs, boolean hasHalted) {
    for (int thread = 0; thread < threads; thread++) {
      scheduler.release(scheduler.acquire(thread, 0).core(), Leaving.ON_FUTEX, 0);
    }
    assertThat(scheduler.acquire(0, wokenNs).hasHalted()).isEqualTo(hasHalted);
  }

  @ParameterizedTest
  @CsvSource({"30, 1600, false", "30, 1601, true", "230, 1600, true"})
  void aThreadThatIsWokenAsItLeavesFindsItsCoreRunningUnlessTheCoresAreFarApart(
      long transferNs, long wokenNs, boolean hasHalted) {
    Machine machine = MACHINE.with(Cost.CONTEXT_SWITCH, 1500).with(Cost.LINE_TRANSFER, transferNs);
    CoreScheduler two = new CoreScheduler(2, machine, woken::put);
    for (int thread = 0; thread < 3; thread++) {
      two.release(two.acquire(thread, 0).core(), Leaving.ON_FUTEX, 0);
    }
    assertThat(two.acquire(0, wokenNs).hasHalted()).isEqualTo(hasHalted);
  }

  private static Grant sharing(int core) {
    return Grant.of(core, Grant.Rivals.AT_TICK);
  }

  /** The even threads come to core 0, and the odd ones to core 1. */
  private void start(int threads) {
    IntStream.range(0, threads).forEach(thread -> scheduler.acquire(thread, 0));
  }
}
