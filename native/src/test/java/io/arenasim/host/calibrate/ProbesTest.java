package io.arenasim.host.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProbesTest {
  private static final String ONE_CORE =
      "cores 1\nmemory 1073741824\ntcache-call 4.4\natomic 2.3\ntop-call 20\nmerging-free 30\nfutex-call 100\n";

  private final List<String> warnings = new ArrayList<>();

  @Test
  void compoundProbesAreTakenApartIntoSingleCosts() {
    Machine machine = Probes.profileOf(ONE_CORE + "waking-call 900\n", warnings::add);
    assertThat(machine.entries())
        .containsAllEntriesOf(
            Map.of(
                "tcache-call-ns",
                4L,
                "chunk-step-ps",
                2000L,
                "arena-call-ns",
                5L,
                "futex-wake-ns",
                800L,
                "memory-bytes",
                1L << 30));
    assertThat(warnings).isEmpty();
  }

  @Test
  void oneCoreKeepsTheShippedCostsBetweenCoresAndSaysSo() {
    assertThat(Probes.profileOf(ONE_CORE, warnings::add).ns(Cost.LINE_TRANSFER))
        .isEqualTo(Machine.shipped().ns(Cost.LINE_TRANSFER));
    assertThat(warnings).hasSize(1);
  }
}
