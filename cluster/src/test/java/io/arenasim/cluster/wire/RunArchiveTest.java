package io.arenasim.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunArchiveTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"../outside", "..", "inner/file", ".hidden"})
  void onlyPlainNamesAreUnpacked(String name) throws IOException {
    Path archive = folder.resolve("run.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      zip.putNextEntry(new ZipEntry(name));
    }

    assertThatThrownBy(() -> RunArchive.unpack(archive, folder.resolve("run"), "node"))
        .hasMessageContaining("sent a file called");
    assertThat(folder.toFile().list()).containsOnly("run.zip", "run");
    assertThat(folder.resolve("run")).isEmptyDirectory();
  }
}
