package io.arenasim.host.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListingsTest {
  @ParameterizedTest
  @CsvSource({
    "stats a=1 rss=0, stats a=1 rss=16384, true",
    "stats a=1 rss=0, stats a=1 rss=16385, false",
    "stats a=1 rss=10000000, stats a=1 rss=9900000, true",
    "stats a=1 rss=10000000, stats a=1 rss=9899999, false",
    "stats a=1 rss=0, stats a=2 rss=0, false"
  })
  void onlyRssMayDifferAndOnlyALittle(String expected, String actual, boolean agrees) {
    assertThat(Listings.agree(expected, actual)).isEqualTo(agrees);
  }

  @Test
  void aListingThatEndsEarlyDiffers(@TempDir Path folder) throws IOException {
    Path whole = Files.writeString(folder.resolve("whole"), "1 null\ntrim 0\n");
    Path cut = Files.writeString(folder.resolve("cut"), "1 null\n");
    assertThat(Listings.firstDifference(whole, whole)).isEmpty();
    assertThat(Listings.firstDifference(whole, cut))
        .contains(new Listings.Difference(2, "trim 0", "(end)"));
  }
}
