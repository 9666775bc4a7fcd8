package io.arenasim.arenas;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefetcherTest {
  private final Prefetcher prefetcher = new Prefetcher();

  @ParameterizedTest
  @CsvSource({"32,30", "64,90"})
  void aSecondPassIsCheaperOnlyOverASmallHeap(int pages, long eachNs) {
    assertThat(passOver(pages)).isEqualTo(90L * pages);
    assertThat(passOver(pages)).isEqualTo(eachNs * pages);
  }

  private long passOver(int pages) {
    return LongStream.range(0, pages)
        .map(page -> prefetcher.waitNs(0x5555_0000_0000L + (page << 12), 90))
        .sum();
  }
}
