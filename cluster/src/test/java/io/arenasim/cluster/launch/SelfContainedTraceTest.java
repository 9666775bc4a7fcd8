package io.arenasim.cluster.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelfContainedTraceTest {
  private static final String CALLS = "0 malloc 1 8\n0 fork\n0 free 1\n";

  @TempDir Path folder;

  @Test
  void onlyAForkedProcessIsCopiedAndTheCopyHasItsEvents() throws IOException {
    Path plain = Files.writeString(folder.resolve("plain"), CALLS);
    Path forked = Files.writeString(folder.resolve("forked"), "# arenasim-forked: yes\n" + CALLS);
    assertThat(SelfContainedTrace.of(plain)).isEqualTo(plain);
    assertThat(SelfContainedTrace.of(forked))
        .isNotEqualTo(forked)
        .content()
        .endsWith("0 malloc 1 8\n#+ 0 fork\n0 free 1\n");
  }
}
