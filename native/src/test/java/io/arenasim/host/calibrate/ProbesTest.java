package io.arenasim.host.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProbesTest {
  static final String ONE_CORE =
      "cores 1\nmemory 1073741824\ntcache-call 4.4\natomic 2.3\ntop-call 20\nmerging-free 30\nfutex-call 100\n";

  @Test
  void compoundProbesAreTakenApartIntoSingleCosts() {
    String twoCores = ONE_CORE + "waking-call 900\nquick-waking-call 400\nfutex-look 48";
    assertThat(Probes.profileOf(List.of(Readings.parse(twoCores))).entries())
        .containsEntry("tcache-call-ns", 4L)
        .containsEntry("chunk-step-ps", 2000L)
        .containsEntry("arena-call-ns", 5L)
        .containsEntry("futex-wake-ns", 800L)
        .containsEntry("quick-wake-ns", 300L)
        .containsEntry("futex-check-percent", 48L)
        .containsEntry("memory-bytes", 1L << 30);
  }

  @Test
  void oneDisturbedSampleChangesNothing() {
    List<Readings> samples =
        Stream.of(60, 9000, 55)
            .map(ns -> Readings.parse(ONE_CORE + "line-transfer " + ns))
            .toList();
    assertThat(Probes.profileOf(samples).ns(Cost.LINE_TRANSFER)).isEqualTo(60);
  }

  @Test
  void oneCoreKeepsTheShippedCostsBetweenCores() {
    assertThat(Probes.profileOf(List.of(Readings.parse(ONE_CORE))).ns(Cost.LINE_TRANSFER))
        .isEqualTo(Machine.shipped().ns(Cost.LINE_TRANSFER));
  }
}
