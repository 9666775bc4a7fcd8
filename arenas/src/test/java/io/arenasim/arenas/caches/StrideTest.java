package io.arenasim.arenas.caches;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrideTest {
  private static final long LAST_ADDRESS = 1L << 40;

  @ParameterizedTest
  @CsvSource({
    // So many chunks this far apart, and then a line this far from the last.
    "4, 272, 272, true",
    "4, 272, 816, true",
    "4, -272, -544, true",
    "4, 1024, 1024, true",
    "3, 272, 272, false",
    "4, 272, 1088, false",
    "4, 272, -272, false",
    "4, 1040, 1040, false",
    "4, 0, 0, false"
  })
  void onlyTheNextFewOfShortEvenStepsAreFetchedAhead(
      int chunks, long stepBytes, long offset, boolean isFetched) {
    assertThat(after(chunks, stepBytes).leadsTo(LAST_ADDRESS + offset)).isEqualTo(isFetched);
  }

  @Test
  void oneUnevenStepEndsIt() {
    Stride stride = after(100, 272);
    stride.note(LAST_ADDRESS + 288);
    assertThat(stride.leadsTo(LAST_ADDRESS + 2 * 288)).isFalse();
  }

  private static Stride after(int chunks, long stepBytes) {
    Stride stride = new Stride();
    for (int left = chunks - 1; left >= 0; left--) {
      stride.note(LAST_ADDRESS - left * stepBytes);
    }
    return stride;
  }
}
