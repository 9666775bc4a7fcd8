package io.arenasim.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipeCopiesTest {
  @TempDir Path folder;

  @Test
  void aCopyOutlastsItsSourceUpToTheLimit() throws IOException {
    Path source = Files.writeString(folder.resolve("in"), "12345");
    assertThatThrownBy(() -> PipeCopies.take(source, 4))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(source + ": ", "up to 4 B");

    PipeCopies.take(source, 5);
    Files.delete(source);

    assertThat(TextInput.read(source, 100)).isEqualTo("12345");
  }
}
