package io.arenasim.arenas;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CachedLinesTest {
  private static final long PAGE = 0x7f12_3456_7000L;

  private final CachedLines cache = new CachedLines();

  @Test
  void aLineIsColdUnlessOneNearItInItsPageWasUsed() {
    assertThat(cache.use(PAGE)).isFalse();
    assertThat(cache.use(PAGE + 48)).isTrue();
    assertThat(cache.use(PAGE + 512)).isTrue();
    assertThat(cache.use(PAGE + 1088)).isFalse();
    assertThat(cache.use(PAGE + 4032)).isFalse();
    assertThat(cache.use(PAGE + 3520)).isTrue();
    assertThat(cache.use(PAGE + 4096)).isFalse();
    assertThat(cache.use(PAGE)).isTrue();
  }

  @Test
  void aPageKeepsItsLinesOnlyWhileItIsInUse() {
    cache.use(PAGE);
    useAnotherPage(16_000);
    cache.use(PAGE + 2048);
    useAnotherPage(16_000);
    assertThat(cache.use(PAGE)).isTrue();
    useAnotherPage(24_000);
    assertThat(cache.use(PAGE)).isFalse();
    assertThat(cache.use(PAGE + 2048)).isFalse();
  }

  @Test
  void manyOtherPagesPushOneOut() {
    for (int page = 0; page <= 1024; page++) {
      cache.use(PAGE + page * 4096L);
    }
    assertThat(cache.use(PAGE + 4096)).isTrue();
    assertThat(cache.use(PAGE)).isFalse();
  }

  private void useAnotherPage(int times) {
    for (int i = 0; i < times; i++) {
      cache.use(PAGE + 4096);
    }
  }
}
