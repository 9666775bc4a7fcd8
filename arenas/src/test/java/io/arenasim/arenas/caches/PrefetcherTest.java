package io.arenasim.arenas.caches;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefetcherTest {
  private final Prefetcher prefetcher = new Prefetcher();

  @ParameterizedTest
  @CsvSource({"32, 32", "64, 0"})
  void aSecondPassIsForeseenOnlyOverASmallHeap(int pages, long foreseen) {
    assertThat(foreseenInPassOver(pages)).isZero();
    assertThat(foreseenInPassOver(pages)).isEqualTo(foreseen);
  }

  private long foreseenInPassOver(int pages) {
    return LongStream.range(0, pages)
        .filter(page -> prefetcher.foresees(0x5555_0000_0000L + (page << 12)))
        .count();
  }
}
