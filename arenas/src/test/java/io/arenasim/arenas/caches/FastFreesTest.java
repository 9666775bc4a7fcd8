package io.arenasim.arenas.caches;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FastFreesTest {
  @ParameterizedTest
  @CsvSource({
    // Core 1 frees so often and so far apart, and then a core allocates so long after.
    "8, 100, 0, 100, true",
    "500, 100, 0, 100, true",
    "7, 100, 0, 100, false",
    "8, 200, 0, 100, false",
    "8, 100, 1, 100, false",
    "8, 100, 0, 200, false"
  })
  void onlyARunOfFreesOnAnotherCoreRacesWithAnAllocation(
      int frees, long gapNs, long core, long laterNs, boolean races) {
    FastFrees fastFrees = new FastFrees(50);
    for (int free = 1; free <= frees; free++) {
      fastFrees.note(1, free * gapNs);
    }
    assertThat(fastFrees.raceWith(core, frees * gapNs + laterNs)).isEqualTo(races);
  }
}
