package io.arenasim.engine.lock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class DurationsTest {
  @Test
  void theHistogramIsTheSameAsIfEachHadGoneStraightIn() {
    SplittableRandom random = new SplittableRandom(1);
    Durations durations = new Durations();
    Histogram direct = new Histogram(2);
    for (int count = 1; count <= 6000; count++) {
      long ns = random.nextInt(1200);
      durations.add(ns);
      direct.recordValue(ns);
      if (count % 750 == 0) {
        assertThat(durations.histogram()).isEqualTo(direct);
      }
    }
  }

  @Test
  void oneLengthMayComeMoreOftenThanItsTableCanCount() {
    Durations durations = new Durations();
    for (int count = 0; count < 200_000; count++) {
      durations.add(7);
    }

    assertThat(durations.histogram().getCountAtValue(7)).isEqualTo(200_000);
  }
}
