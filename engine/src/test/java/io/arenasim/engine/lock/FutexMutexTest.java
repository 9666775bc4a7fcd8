package io.arenasim.engine.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.ConfigFactory;
import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.Turn;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FutexMutexTest {
  private final Map<Integer, Long> woken = new LinkedHashMap<>();
  private final Machine machine =
      Machine.of(
          ConfigFactory.parseString(
              "line-transfer-ns=20, line-wait-percent=50, futex-stall-percent=10,"
                  + " futex-call-ns=100, futex-wake-ns=1000, wake-latency-ns=5000, atomic-ns=2,"
                  + " context-switch-ns=312, quick-wake-ns=200, quick-wake-latency-ns=900"));
  private final FutexMutex mutex = new FutexMutex(machine, woken::put);

  @Test
  void isHeldAgainstOthersUntilTheHoldEnds() {
    mutex.hold(1, 100, 50, false);
    assertThat(mutex.blocker(2, 149)).isEqualTo(1);
    assertThat(mutex.blocker(1, 149)).isEqualTo(FutexMutex.NOBODY);
    assertThat(mutex.blocker(2, 150)).isEqualTo(FutexMutex.NOBODY);
    assertThat(mutex.collectDebtNs(1)).isZero();
  }

  @Test
  void theLineCostsATransferOnlyWhenItChangesCore() {
    assertThat(List.of(mutex.touchNs(0), mutex.touchNs(0), mutex.touchNs(1)))
        .containsExactly(2L, 2L, 12L);
  }

  @Test
  void aWaiterThatReachesTheKernelAfterTheReleaseDoesNotSleep() {
    mutex.hold(1, 0, 50, false);
    mutex.contend();
    assertThat(mutex.sleep(2, 70, false)).isFalse();
    // A wake of 73 ns that varies by a fifth, and 16 ns for the line.
    assertThat(mutex.collectDebtNs(1)).isBetween(74L, 104L);
    assertThat(woken).isEmpty();
  }

  @Test
  void aWakeDoesNotReturnBeforeItsSleeperIsQueued() {
    Sleepers sleepers = new Sleepers(machine, woken::put, new Jitter(1));
    for (int thread = 0; thread < 100; thread++) {
      sleepers.add(thread, 0, true);
      assertThat(sleepers.wakeOne(100, 0, 0)).isGreaterThan(woken.get(thread));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theFirstRivalLengthensAHoldEvenIfItsHolderHasWaited(boolean hasWaited) {
    mutex.hold(1, 0, 50, hasWaited);
    mutex.contend();
    mutex.contend();
    assertThat(mutex.remainingNs(0)).isEqualTo(66);
    mutex.hold(2, 100, 50, hasWaited);
    mutex.contend();
    assertThat(mutex.remainingNs(100)).isEqualTo(66);
  }

  @Test
  void aReleaseWakesOneSleeperAndANewcomerMayBargePastIt() {
    mutex.hold(1, 0, 500, false);
    mutex.contend();
    assertThat(mutex.sleep(2, 100, false)).isTrue();
    assertThat(mutex.sleep(3, 200, false)).isTrue();
    assertThat(woken).containsExactly(Map.entry(2, 5516L));
    assertThat(mutex.blocker(4, 600)).isEqualTo(FutexMutex.NOBODY);
    mutex.hold(4, 600, 50, false);
    assertThat(woken).hasSize(1);
    mutex.hold(2, 5516, 84, true);
    assertThat(woken).containsEntry(3, 10_600L);
  }

  @Test
  void theHolderPaysForTheWakeOfASleeper() {
    mutex.hold(1, 0, 5000, false);
    mutex.contend();
    mutex.collectDebtNs(1);
    mutex.sleep(2, 100, false);
    assertThat(mutex.collectDebtNs(1)).isBetween(500L, 1500L);
  }

  @ParameterizedTest
  @CsvSource({
    "480, false, 1133, 433",
    "100, false, 5000, 400",
    "-400, false, 5000, 1000",
    "100, true, 200, 300",
    "288, true, 300, 400"
  })
  void aSleeperWhoseCoreIsSharedOrHasNotHaltedWakesSoonerAndCostsLess(
      long sinceNs, boolean sharesCore, long latencyNs, long costNs) {
    Sleepers sleepers = new Sleepers(machine, woken::put, new Jitter(1));
    long allNs = 0;
    for (int wake = 0; wake < 1000; wake++) {
      sleepers.add(2, sinceNs, sharesCore);
      allNs += sleepers.wakeOne(1, 0, 500);
      assertThat(woken).containsExactly(Map.entry(2, 500 + latencyNs));
    }
    assertThat(allNs / 1000).isCloseTo(costNs, withinPercentage(10));
  }

  @Test
  void onlyTheRivalThatMarksTheLockSpendsTimeOnThat() {
    mutex.hold(1, 0, 50, false);
    assertThat(List.of(mutex.contend(), mutex.contend())).containsExactly(16L, 0L);
    mutex.hold(2, 100, 50, true);
    assertThat(mutex.contend()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "1, 500, 1500"})
  void aWakerPaysOnceForInterruptingAnotherCore(int core, long leastNs, long mostNs) {
    mutex.touchNs(0);
    mutex.hold(1, 0, 500, false);
    mutex.touchNs(1);
    mutex.contend();
    mutex.sleep(2, 100, true);
    mutex.collectDebtNs(1);
    mutex.chargeWaker(2, core);
    assertThat(mutex.collectDebtNs(1)).isBetween(leastNs, mostNs);
    mutex.chargeWaker(2, core);
    assertThat(mutex.collectDebtNs(1)).isZero();
  }

  @Test
  void contendersLoseTheirShareOfTimeInRareStalls() {
    long stalledNs = 0;
    int stalls = 0;
    for (long nowNs = 0; nowNs < 1_000_000_000; nowNs += 1000) {
      mutex.hold(1, nowNs, 50, true);
      long debtNs = mutex.collectDebtNs(1);
      stalledNs += debtNs > 150 ? debtNs : 0;
      stalls += debtNs > 150 ? 1 : 0;
    }
    assertThat(stalls).isEqualTo(100);
    assertThat(stalledNs).isBetween(9_000_000L, 11_000_000L);
  }

  @Test
  void holdsStallOnlyIfTheLockChangesHands() {
    assertThat(stallsInAHundredMillisecondsOfHolding(1)).isZero();
    long expected = 100_000_000 / machine.ns(Cost.HOLD_STALL_GAP);
    assertThat(stallsInAHundredMillisecondsOfHolding(2)).isCloseTo(expected, withinPercentage(15));
  }

  private long stallsInAHundredMillisecondsOfHolding(int threads) {
    FutexMutex own = new FutexMutex(machine, woken::put);
    long stalls = 0;
    for (int hold = 0; hold < 100_000; hold++) {
      long nowNs = hold * 1_000_000L;
      own.hold(hold % threads, nowNs, 1000, false);
      long debtNs = own.collectDebtNs(hold % threads);
      assertThat(own.remainingNs(nowNs)).isEqualTo(1000 + debtNs);
      stalls += debtNs > 0 ? 1 : 0;
    }
    return stalls;
  }

  @Test
  void countsOnlyRealSleepsAndFailedTries() {
    mutex.hold(1, 0, 500, false);
    mutex.tryBlocker(2, 10);
    mutex.tryBlocker(2, 500);
    mutex.blocker(3, 20);
    mutex.contend();
    mutex.sleep(3, 100, false);
    mutex.sleep(4, 600, false);
    assertThat(mutex.refusals()).isEqualTo(new LockCounters.Refusals(1, 1));
  }

  @Test
  void aHolderThatLosesItsCoreKeepsEverybodyOut() {
    mutex.hold(1, 0, 50, false);
    mutex.keep(1);
    assertThat(mutex.blocker(2, 1_000_000)).isEqualTo(1);
    mutex.contend();
    assertThat(mutex.sleep(2, 1_000_100, false)).isTrue();
    assertThat(woken).isEmpty();
    mutex.release(1, 3_000_000);
    assertThat(woken).containsExactly(Map.entry(2, 3_005_000L));
  }

  /**
   * With free sleeps and wakes, Poisson arrivals and a fixed hold make an M/D/1 queue. Barging
   * changes who waits but not the mean, which is rho * hold / (2 * (1 - rho)).
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.5, 0.7})
  void theMeanWaitFollowsPollaczekKhinchine(double utilisation) {
    long holdNs = 100_000;
    int arrivals = 200_000;
    Queue queue = new Queue(holdNs, arrivals);
    SplittableRandom random = new SplittableRandom(1);
    long nowNs = 0;
    for (int thread = 0; thread < arrivals; thread++) {
      nowNs += (long) (random.nextExponential() * holdNs / utilisation);
      queue.arrive(thread, nowNs);
    }
    queue.run();
    double expectedNs = utilisation * holdNs / (2 * (1 - utilisation));
    assertThat(queue.served).isEqualTo(arrivals);
    assertThat((double) queue.waitNs / arrivals).isBetween(expectedNs * 0.97, expectedNs * 1.03);
  }

  private static final class Queue {
    final EventQueue events = new EventQueue();
    final FutexMutex mutex =
        new FutexMutex(
            Machine.of(
                ConfigFactory.parseString(
                    "line-transfer-ns=1, wake-latency-ns=1, hold-stall-gap-ns=1s")),
            (thread, atNs) -> events.add(atNs, thread));
    final long holdNs;
    final long[] arrivedNs;
    long waitNs;
    int served;

    Queue(long holdNs, int arrivals) {
      this.holdNs = holdNs;
      this.arrivedNs = new long[arrivals];
    }

    void arrive(int thread, long atNs) {
      arrivedNs[thread] = atNs;
      events.add(atNs, thread);
    }

    void run() {
      for (Turn turn = events.first(); turn.atNs() != Turn.NEVER; turn = events.first()) {
        events.removeFirst();
        attempt(turn.thread(), turn.atNs());
      }
    }

    void attempt(int thread, long nowNs) {
      if (mutex.blocker(thread, nowNs) == FutexMutex.NOBODY) {
        mutex.hold(thread, nowNs, holdNs, nowNs > arrivedNs[thread]);
        waitNs += nowNs - arrivedNs[thread];
        served++;
      } else {
        mutex.contend();
        mutex.sleep(thread, nowNs, false);
      }
    }
  }
}
