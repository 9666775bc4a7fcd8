package io.arenasim.workloads.generator.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0x40                    | 64   | 64   | 64
          64..127                 | 64   | 127  | 95.5
          1K .. 1KiB              | 1024 | 1024 | 1024
          LOG 1..255              | 1    | 255  | 45.5
          inverse-square(4..63)   | 4    | 63   | 11.4
          90% 10, 10% 1000..1001  | 10   | 1001 | 109.05
          """)
  void drawsHaveTheBoundsAndMeanOfTheirShape(String text, long min, long max, double mean) {
    LongSummaryStatistics drawn = draws(Distributions.ofSizes(text)).summaryStatistics();

    assertThat(drawn.getMin()).isEqualTo(min);
    assertThat(drawn.getMax()).isEqualTo(max);
    assertThat(drawn.getAverage()).isCloseTo(mean, withinPercentage(2));
  }

  @Test
  void anExponentialExceedsItsMeanOneTimeInE() {
    long above = draws(Distributions.ofTimes("exponential 1ms")).filter(ns -> ns > 1e6).count();

    assertThat(above / 200_000.0).isCloseTo(1 / Math.E, withinPercentage(1));
  }

  @Test
  void aDividedCountRoundsUp() {
    assertThat(Distributions.count("10k / 3")).isEqualTo(3334);
  }

  private static LongStream draws(Distribution distribution) {
    RandomStream random = new RandomStream(1, 1);
    return LongStream.generate(() -> distribution.draw(random)).limit(200_000);
  }
}
