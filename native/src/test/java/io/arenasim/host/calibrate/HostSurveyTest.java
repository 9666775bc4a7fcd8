package io.arenasim.host.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.FailureException;
import io.arenasim.machine.Cost;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class HostSurveyTest {
  private static final long STEP_NS = 500_000_000;
  private static final Load LOAD = Load.churn(2, 2, 1000, 64, 127);

  private final List<String> progress = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private LongToDoubleFunction transferNs = second -> 60;
  private LongToDoubleFunction probedNs = second -> transferNs.applyAsDouble(second);
  private long lastsSeconds;
  private long seconds;

  @Test
  void aSteadyMachineNeedsTheFewestRounds() {
    assertThat(slowdownOf(second -> 1, second -> 5, false)).isEqualTo(5);
    assertThat(progress).hasSize(HostSurvey.MIN_ROUNDS).startsWith("measuring, round 1");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aBusyMachineIsRefusedQuickly() {
    assertThatThrownBy(() -> slowdownOf(second -> 0.6, second -> 5, false))
        .isInstanceOf(FailureException.class)
        .hasMessageContainingAll("busy", "40%", "--force");
    assertThat(seconds).isLessThan(9);
  }

  @Test
  void aMachineThatBecomesBusyIsRefusedToo() {
    assertThatThrownBy(() -> slowdownOf(second -> second < 3 ? 1 : 0.6, second -> 5, false))
        .hasMessageContaining("busy");
  }

  @Test
  void forceMeasuresABusyMachineAndSaysSo() {
    assertThat(slowdownOf(second -> 0.6, second -> 2, true)).isEqualTo(2);
    assertThat(warnings).singleElement().asString().contains("busy");
  }

  @Test
  void roundsInABusySpellDoNotCount() {
    LongToDoubleFunction share = second -> second >= 5 && second < 9 ? 0.5 : 1;
    for (boolean isForced : new boolean[] {false, true}) {
      assertThat(slowdownOf(share, second -> 5 * share.applyAsDouble(second), isForced))
          .isEqualTo(5);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSlowSpellIsAveragedAwayByMoreRounds() {
    assertThat(slowdownOf(second -> 1, second -> second < 4 ? 8 : 5, false)).isBetween(5.0, 5.5);
    assertThat(progress).hasSizeGreaterThan(HostSurvey.MIN_ROUNDS);
    assertThat(warnings).isEmpty();
  }

  @Test
  void figuresThatNeverSettleGetAWarning() {
    slowdownOf(second -> 1, second -> 1 + second, false);
    assertThat(warnings).singleElement().asString().contains("did not settle");
    assertThat(seconds).isBetween(60L, 62L);
  }

  @Test
  void runsThatLostTheirCoresDoNotCountAndNeitherDoOutliers() {
    List<Load.Sample> samples = new ArrayList<>(Collections.nCopies(4, sample(3, 0.8)));
    DoubleStream.of(1, 8, 9, 10, 30).forEach(slowdown -> samples.add(sample(slowdown, 0.95)));
    assertThat(Load.Sample.typicalOf(samples).slowdown()).isEqualTo(9);
  }

  @Test
  void runsThatLostOnlyALittleOfTheirCoresAllCount() {
    List<Load.Sample> samples =
        List.of(sample(2, 0.99), sample(4, 0.98), sample(6, 0.94), sample(8, 0.93));
    assertThat(Load.Sample.typicalOf(samples).slowdown()).isEqualTo(5);
  }

  @Test
  void coresThatAreMovedApartForAWhileGiveTheUsualPlacementAndAWarning() {
    transferNs = second -> second >= 3 && second < 8 ? 240 : 60;
    HostSurvey.Figures figures =
        figuresOf(second -> 1, second -> transferNs.applyAsDouble(second) / 12, false);
    assertThat(figures.timings().get(0).slowdown()).isEqualTo(5);
    assertThat(figures.probed().ns(Cost.LINE_TRANSFER)).isEqualTo(60);
    assertThat(figures.factorElsewhere()).isEqualTo(4);
    assertThat(warnings).singleElement().asString().contains("60 ns most", "240 ns", "up to 4.0");
  }

  @Test
  void theProbesFollowTheLoadsPlacementEvenIfMostOfThemMetAnother() {
    probedNs = second -> second < 2 ? 60 : 240;
    assertThat(figuresOf(second -> 1, second -> 5, false).probed().ns(Cost.LINE_TRANSFER))
        .isEqualTo(60);
  }

  @Test
  void coresThatNeverStayPutStillGiveAProfileAndAWarning() {
    transferNs = second -> second % 2 == 0 ? 60 : 240;
    lastsSeconds = 1;
    assertThat(slowdownOf(second -> 1, second -> 5, false)).isEqualTo(5);
    assertThat(warnings).singleElement().asString().contains("did not settle");
    assertThat(seconds).isBetween(80L, 82L);
  }

  private static Load.Sample sample(double slowdown, double coreShare) {
    return new Load.Sample(new Load.Timing(LOAD, 1, slowdown, 0, 0), coreShare);
  }

  private double slowdownOf(
      LongToDoubleFunction share, LongToDoubleFunction slowdown, boolean isForced) {
    return figuresOf(share, slowdown, isForced).timings().get(0).slowdown();
  }

  private HostSurvey.Figures figuresOf(
      LongToDoubleFunction share, LongToDoubleFunction slowdown, boolean isForced) {
    HostSurvey.Instruments instruments =
        new HostSurvey.Instruments() {
          private long nowNs;

          @Override
          public long nowNs() {
            return nowNs;
          }

          @Override
          public double freeShare() {
            return share.applyAsDouble(advance());
          }

          @Override
          public Readings probe() {
            return Readings.parse(
                ProbesTest.ONE_CORE + "line-transfer " + probedNs.applyAsDouble(seconds));
          }

          @Override
          public List<PlacedSample> timeLoads() {
            Load.Sample sample = sample(slowdown.applyAsDouble(advance()), 1);
            return List.of(
                new PlacedSample(
                    sample,
                    transferNs.applyAsDouble(seconds),
                    transferNs.applyAsDouble(seconds + lastsSeconds)));
          }

          private long advance() {
            nowNs += STEP_NS;
            seconds = nowNs / 1_000_000_000;
            return seconds;
          }
        };
    return new HostSurvey(instruments, isForced).take(progress::add, warnings::add);
  }
}
