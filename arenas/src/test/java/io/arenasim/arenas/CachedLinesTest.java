package io.arenasim.arenas;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CachedLinesTest {
  private static final long PAGE = 0x7f12_3456_7000L;

  private final CachedLines cache = new CachedLines();

  @Test
  void aLineIsColdUnlessOneNearItInItsPageWasUsed() {
    assertThat(cache.use(PAGE, 0)).isFalse();
    assertThat(cache.use(PAGE + 48, 10)).isTrue();
    assertThat(cache.use(PAGE + 512, 20)).isTrue();
    assertThat(cache.use(PAGE + 1088, 20)).isFalse();
    assertThat(cache.use(PAGE + 4032, 30)).isFalse();
    assertThat(cache.use(PAGE + 3520, 30)).isTrue();
    assertThat(cache.use(PAGE + 4096, 30)).isFalse();
    assertThat(cache.use(PAGE, 40)).isTrue();
  }

  @Test
  void aPageKeepsItsLinesOnlyWhileItIsInUse() {
    cache.use(PAGE, 0);
    cache.use(PAGE + 2048, 400_000);
    assertThat(cache.use(PAGE, 800_000)).isTrue();
    assertThat(cache.use(PAGE, 1_400_000)).isFalse();
    assertThat(cache.use(PAGE + 2048, 1_400_000)).isFalse();
  }

  @Test
  void manyOtherPagesPushOneOut() {
    for (int page = 0; page <= 1024; page++) {
      cache.use(PAGE + page * 4096L, page);
    }
    assertThat(cache.use(PAGE + 4096, 2000)).isTrue();
    assertThat(cache.use(PAGE, 2000)).isFalse();
  }
}
