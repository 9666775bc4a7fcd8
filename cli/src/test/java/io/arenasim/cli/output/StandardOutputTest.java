package io.arenasim.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardOutputTest {
  @ParameterizedTest
  @CsvSource({"No space left on device, true", "Broken pipe, false"})
  void aFullDiskIsALossAndAClosedPipeIsNot(String cause, boolean isLoss) {
    StandardOutput output =
        new StandardOutput(
            new OutputStream() {
              @Override
              public void write(int ignored) throws IOException {
                throw new IOException(cause);
              }
            });
    new PrintWriter(output, true, UTF_8).println("1 brk+0x2a0 24");
    assertThat(output.loss()).isEqualTo(isLoss ? Optional.of(cause) : Optional.empty());
  }
}
