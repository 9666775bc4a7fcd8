package io.arenasim.arenas.caches;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageLookupsTest {
  @ParameterizedTest
  @CsvSource({"40, 0, 5", "4000, 95, 105"})
  void onlyALargeHeapKeepsLookingUpItsPages(int pages, double leastNs, double mostNs) {
    PageLookups lookups =
        new PageLookups(Machine.shipped().with(Cost.PAGE_LOOKUP, 100), new Jitter(1));
    assertThat(
            LongStream.range(0, 40_000)
                .map(visit -> lookups.waitNs(visit % pages * 4096))
                .average()
                .orElseThrow())
        .isBetween(leastNs, mostNs);
  }
}
