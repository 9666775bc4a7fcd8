package io.arenasim.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeldOutputTest {
  private static final int MIB = 1 << 20;
  private final ByteArrayOutputStream shown = new ByteArrayOutputStream();
  private final byte[] content = new byte[5 * MIB + 7];

  HeldOutputTest() {
    new Random(1).nextBytes(content);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2 * MIB, 64 * MIB})
  void everyByteArrivesInOrderAndNoMoreThanTheLimitIsHeld(int limitBytes) throws IOException {
    HeldOutput.write(
        shown,
        out -> {
          writeInPieces(out);
          assertThat(shown.size()).isEqualTo(limitBytes < content.length ? content.length : 0);
        },
        limitBytes);

    assertThat(shown.toByteArray()).isEqualTo(content);
  }

  @Test
  void aFailurePrintsNothing() {
    HeldOutput.Content failing =
        out -> {
          writeInPieces(out);
          throw new BadInputException("the last line is bad");
        };

    assertThatThrownBy(() -> HeldOutput.write(shown, failing)).hasMessageContaining("last line");
    assertThat(shown.size()).isZero();
  }

  private void writeInPieces(OutputStream out) throws IOException {
    for (int from = 0; from < content.length; from += 50_000) {
      out.write(content, from, Math.min(50_000, content.length - from));
    }
  }
}
