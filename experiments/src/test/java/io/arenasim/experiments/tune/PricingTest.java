package io.arenasim.experiments.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.results.Summary;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A setting that adds page faults worth 1% of a program's CPU time. */
class PricingTest {
  private static final Machine MACHINE = Machine.shipped();
  private static final long FAULTS = 10_000;
  private static final long EXTRA_NS =
      FAULTS * (MACHINE.ns(Cost.PAGE_FAULT) + MACHINE.ns(Cost.PAGE_RELEASE));
  private static final long CPU_NS = 100 * EXTRA_NS;

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "exact costs, 1, 0, 1, 1",
    "uncalibrated costs, 1, 0, 5, 5",
    "pauses stretched by a busy host, 4, 75, 2, 2",
    "a program that sleeps half the time, 2, 0, 2, 1",
    "a program that hardly ever runs, 100, 0, 2, 0.5"
  })
  void theFigureThatIsHeldToTheLimit(
      String name, long wallPerCpu, int busyPercent, int errorFactor, double worstPercent) {
    Slowdown slowdown = price(CPU_NS, wallPerCpu * CPU_NS, busyPercent, errorFactor);

    assertThat(slowdown.worstPercent()).isCloseTo(worstPercent, within(0.01));
    assertThat(slowdown.cpuPercent().orElseThrow()).isCloseTo(1, within(0.01));
  }

  @Test
  void withoutACpuTimeOnlyTheRunTimeCounts() {
    Slowdown slowdown = price(0, 10 * CPU_NS, 0, 5);

    assertThat(slowdown.cpuPercent()).isEmpty();
    assertThat(slowdown.worstPercent()).isCloseTo(0.5, within(0.01));
  }

  @Test
  void onlyTheWaitsThatSleepPayForSwitches() {
    Summary run =
        Summaries.of(Map.of("locks", new LockCounters.Totals(0, 1000, 0, 0), "futexSleeps", 10L));
    long extraNs = 1000 * MACHINE.idleWaitNs() + 20 * MACHINE.ns(Cost.CONTEXT_SWITCH);

    Slowdown slowdown =
        new Pricing(Pricing.Source.GIVEN_PROFILE, MACHINE, 4096, 100 * extraNs, 0, 1)
            .slowdownOf(run, Summaries.of(Map.of()));

    assertThat(slowdown.cpuPercent().orElseThrow()).isCloseTo(1, within(0.001));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "all of the saving shortens the run, 100, 0, -0.5",
    "a fifth of it does, 20, 0, -0.1",
    "none of it does, 0, 0, 0",
    "waits for a lock hide it, 0, 100, 0.5"
  })
  void aSavingIsInDoubtOnlyAsFarAsItCanHaveShortenedTheRun(
      String name, long shorterPercent, long waitPercent, double worstPercent) {
    Summary baseline =
        Summaries.of(Map.of("virtualNs", CPU_NS, "mallocNs", EXTRA_NS, "pageFaults", FAULTS));
    Summary run =
        Summaries.of(
            Map.of(
                "virtualNs",
                CPU_NS - EXTRA_NS * shorterPercent / 100,
                "locks",
                new LockCounters.Totals(0, 0, EXTRA_NS * waitPercent / 100, 0)));

    Slowdown slowdown =
        new Pricing(Pricing.Source.GIVEN_PROFILE, MACHINE, 4096, CPU_NS, 0, 2)
            .slowdownOf(run, baseline);

    assertThat(slowdown.worstPercent()).isCloseTo(worstPercent, within(0.01));
  }

  private static Slowdown price(long cpuNs, long wallNs, int busyPercent, int errorFactor) {
    Summary baseline = Summaries.of(Map.of("virtualNs", wallNs));
    Summary run =
        Summaries.of(
            Map.of("virtualNs", wallNs + EXTRA_NS, "mallocNs", EXTRA_NS, "pageFaults", FAULTS));
    return new Pricing(Pricing.Source.GIVEN_PROFILE, MACHINE, 4096, cpuNs, busyPercent, errorFactor)
        .slowdownOf(run, baseline);
  }
}
