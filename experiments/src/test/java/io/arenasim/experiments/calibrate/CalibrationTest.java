package io.arenasim.experiments.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.ConfigFactory;
import io.arenasim.experiments.run.TestRuns;
import io.arenasim.host.calibrate.HostSurvey;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.machine.MeasuredError;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationTest {
  private static final Load LOAD = Load.churn(2, 2, 40_000, 2048, 4095);

  private final LoadSimulator simulator = new LoadSimulator(TestRuns.SYSTEM);
  private final Machine shipped = Machine.shipped();

  @Test
  void aFitFindsTheCostsThatTheFiguresFixAndLeavesTheOthers() {
    CostFit.LogErrors errors =
        machine -> {
          double callNs = machine.ns(Cost.FUTEX_CALL);
          double faultNs = machine.ns(Cost.PAGE_FAULT);
          return new double[] {Math.log(callNs / 2000), Math.log((callNs + faultNs) / 3500)};
        };
    Machine fitted =
        CostFit.of(
            shipped,
            Stream.of(Cost.FUTEX_CALL, Cost.PAGE_FAULT, Cost.THREAD_START)
                .map(cost -> new CostFit.Unknown(cost, 1.4))
                .toList(),
            errors);
    // The pull towards the first values and the early stop leave each figure within a tenth.
    assertThat(fitted.ns(Cost.FUTEX_CALL)).isBetween(1800L, 2200L);
    assertThat(fitted.ns(Cost.FUTEX_CALL) + fitted.ns(Cost.PAGE_FAULT)).isBetween(3150L, 3850L);
    assertThat(fitted.ns(Cost.THREAD_START)).isEqualTo(shipped.ns(Cost.THREAD_START));
  }

  @Test
  void aCostThatCannotRiseFurtherLeavesTheRestToAnother() {
    Machine full = shipped.with(Cost.LINE_SPREAD, Cost.LINE_SPREAD.max());
    double aim = 3.0 * full.get(Cost.LINE_SPREAD) * full.ns(Cost.PAGE_FAULT);
    Machine fitted =
        CostFit.of(
            full,
            List.of(
                new CostFit.Unknown(Cost.LINE_SPREAD, 3),
                new CostFit.Unknown(Cost.PAGE_FAULT, 1.3)),
            machine ->
                new double[] {
                  Math.log(machine.get(Cost.LINE_SPREAD) * machine.ns(Cost.PAGE_FAULT) / aim)
                });
    assertThat((double) fitted.ns(Cost.PAGE_FAULT) / full.ns(Cost.PAGE_FAULT)).isBetween(2.7, 3.3);
  }

  @Test
  void aTrendIsNotMisledByOneLuckyTrial() {
    long luckyNs = shipped.ns(Cost.PAGE_FAULT);
    long trueNs = 2 * luckyNs;
    CostFit.LogErrors errors =
        machine -> {
          long ns = machine.ns(Cost.PAGE_FAULT);
          double error = ns == luckyNs ? 0 : Math.log((double) ns / trueNs);
          // The times and the sleeps of two loads.
          return new double[] {error, error, error, error};
        };
    assertThat(new TrendFit(Cost.PAGE_FAULT, 1, 3).from(shipped, errors).ns(Cost.PAGE_FAULT))
        .isBetween(trueNs * 3 / 4, trueNs);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.5", "10, 10", "40, 16"})
  void aTrendReachesAsFarAsItsRange(double trueFactor, double foundFactor) {
    double firstNs = shipped.ns(Cost.PAGE_FAULT);
    Machine fitted =
        new TrendFit(Cost.PAGE_FAULT, 0.5, 16)
            .from(
                shipped,
                machine -> new double[] {machine.ns(Cost.PAGE_FAULT) / firstNs - trueFactor});
    assertThat(fitted.ns(Cost.PAGE_FAULT) / firstNs).isCloseTo(foundFactor, withinPercentage(1));
  }

  @Test
  void aProfileFittedToAnotherMachinesTimingsPredictsItsOtherRuns() {
    Machine host =
        shipped.with(Cost.CHUNK_STEP, 3500).with(Cost.FUTEX_CHECK, 36).with(Cost.LINE_WAIT, 120);
    List<Load.Timing> toFit =
        Stream.of(
                Load.churn(2, 2, 10_000, 1500, 3500),
                Load.churn(2, 2, 8_000, 1100, 1600).pausing(200))
            .map(load -> simulator.predict(host, blank(load)))
            .toList();
    List<Load.Timing> toCheck =
        List.of(simulator.predict(host, blank(Load.churn(2, 2, 16_000, 2048, 4095))));
    Machine probed = shipped.with(Cost.FUTEX_CHECK, 44);
    List<String> warnings = new ArrayList<>();
    List<Load.Timing> all = Stream.concat(toFit.stream(), toCheck.stream()).toList();

    Calibration.Outcome outcome =
        new Calibration(simulator, step -> {})
            .fit(new HostSurvey.Figures(probed, all, 1), toFit.size(), warnings::add);

    assertThat(ProfileCheck.of(simulator, shipped, toCheck).rows().get(0).sleepsError())
        .isGreaterThan(3);
    assertThat(ProfileCheck.of(simulator, probed, toCheck).rows().get(0).sleepsError())
        .isGreaterThan(2);
    ProfileCheck.Row fitted = outcome.check().rows().get(0);
    assertThat(fitted.sleepsError()).isLessThan(1.3);
    assertThat(fitted.slowdownError()).isLessThan(1.2);
    assertThat(outcome.machine().error()).isEqualTo(outcome.check().error(1));
    assertThat(warnings).isEmpty();
  }

  @Test
  void anErrorCountsTheSameInBothDirections() {
    Load.Timing real = new Load.Timing(LOAD, 100, 1000, 99, 0);
    ProfileCheck check =
        new ProfileCheck(
            List.of(
                new ProfileCheck.Row(real, new Load.Timing(LOAD, 120, 1200, 199, 0)),
                new ProfileCheck.Row(real, new Load.Timing(LOAD, 100, 500, 49, 0))));
    assertThat(check.error(1)).isEqualTo(new MeasuredError(20, 100, 50));
    assertThat(check.error(3.5)).isEqualTo(new MeasuredError(20, 250, 50));
    assertThat(check.table()).contains("Error of sleeps: median 2.00x, worst 2.00x");
  }

  /** The probes and the real figures are from an idle 2-core EPYC VM. */
  @Test
  void probedCostsAloneDoNotMakeTheModelCollapse() {
    Machine epyc =
        Machine.of(
            ConfigFactory.parseString(
                "line-transfer-ns=236, futex-call-ns=1181, futex-wake-ns=2641, wake-latency-ns=5040"));
    Load.Timing predicted = simulator.predict(epyc, blank(LOAD));
    assertThat(predicted.togetherNs() * 2 / LOAD.calls()).isBetween(1423 / 1.5, 1423 * 1.5);
    assertThat(predicted.sleeps() * 1_600_000 / LOAD.calls()).isBetween(23_552 / 2.0, 23_552 * 2.0);
  }

  /**
   * The probes and the real figures are medians from a 2-core EPYC VM with a fast line transfer.
   */
  @ParameterizedTest
  @CsvSource({"2, 300000, 300, 900, 0.91, 6083", "4, 400000, 130, 300, 2.14, 4106"})
  void freesByOtherThreadsSleepAboutAsOftenAsRealOnes(
      int threads, long calls, int minBytes, int maxBytes, double slowdown, double sleeps) {
    Machine epyc =
        Machine.of(
            ConfigFactory.parseString(
                """
                tcache-call-ns=9, atomic-ns=7, line-transfer-ns=52, context-switch-ns=1676
                futex-call-ns=328, futex-wake-ns=9964, wake-latency-ns=22797, page-fault-ns=2023
                quick-wake-ns=1386, quick-wake-latency-ns=3628"""));
    Load load = Load.xmalloc(2, threads, calls, minBytes, maxBytes);
    Load.Timing predicted = simulator.predict(epyc, blank(load));
    assertThat(predicted.slowdown()).isBetween(slowdown / 1.5, slowdown * 1.5);
    assertThat(predicted.sleeps()).isBetween(sleeps / 2, sleeps * 2);
  }

  private static Load.Timing blank(Load load) {
    return new Load.Timing(load, 0, 0, 0, load.pauseNs());
  }
}
