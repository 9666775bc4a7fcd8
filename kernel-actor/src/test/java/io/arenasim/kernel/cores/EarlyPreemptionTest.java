package io.arenasim.kernel.cores;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EarlyPreemptionTest {
  @ParameterizedTest
  @CsvSource({"60, 7999, 6", "100, 0, 10", "10, 0, 1", "100, 8000, 0"})
  void itsShareOfWakesPreemptSoonAfterAnInterrupt(int percent, long afterNs, int ofTen) {
    Machine machine =
        Machine.shipped().with(Cost.QUICK_WAKE_LATENCY, 1000).with(Cost.WAKE_PREEMPT, percent);
    EarlyPreemption early = new EarlyPreemption(machine);
    early.onInterrupt(50_000);
    assertThat(IntStream.range(0, 10).filter(wake -> early.happens(50_000 + afterNs)))
        .hasSize(ofTen);
  }
}
