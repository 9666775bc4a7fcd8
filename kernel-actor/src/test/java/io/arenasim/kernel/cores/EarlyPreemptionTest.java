package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EarlyPreemptionTest {
  @ParameterizedTest
  @CsvSource({"60, 1, 6", "100, 1, 10", "10, 1, 1", "80, 2, 2"})
  void theMoreThreadsShareACoreTheFewerWakesPreempt(int percent, int others, int ofTen) {
    EarlyPreemption early = new EarlyPreemption(Machine.shipped().with(Cost.WAKE_PREEMPT, percent));
    assertThat(IntStream.range(0, 10).filter(wake -> early.happens(others))).hasSize(ofTen);
  }
}
