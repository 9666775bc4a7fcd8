package io.arenasim.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantitiesTest {
  @ParameterizedTest
  @CsvSource({
    "4096,4096",
    "0x1F,31",
    "128K,131072",
    "1MiB,1048576",
    "1.5 kb,1536",
    "1_000,1000",
    "18446744073709551615,-1"
  })
  void sizesReadAsPeopleTypeThem(String text, long bytes) {
    assertThat(Quantities.parseBytes(text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "1.5", "12 apples", "0x", "18446744073709551616", "1e99"})
  void otherSizesAreRefused(String text) {
    assertThatThrownBy(() -> Quantities.parseBytes(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("'" + text + "' is ");
  }

  @Test
  void countsAreDecimalAndTimesHaveUnits() {
    assertThat(
            List.of(
                Quantities.parseCount("2M"),
                Quantities.parseCount("1e3"),
                Quantities.parseNs("1.5ms")))
        .containsExactly(2_000_000L, 1000L, 1_500_000L);
    assertThat(List.of(Quantities.formatBytes(1536), Quantities.formatNs(999)))
        .containsExactly("1.5 KiB", "999 ns");
  }
}
