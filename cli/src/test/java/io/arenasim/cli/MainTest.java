package io.arenasim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
  @TempDir Path folder;

  @Test
  void helpIsACommandToo() {
    assertThat(Invocation.of("help", "run")).isEqualTo(Invocation.of("run", "--help"));
    assertThat(Invocation.of("help")).isEqualTo(Invocation.of("--help"));
    assertThat(Invocation.of("help", "swep").err()).contains("did you mean 'sweep'?");
  }

  @Test
  void onlyANearNameIsSuggested() {
    assertThat(Invocation.of("launch").err()).contains("'arenasim help'").doesNotContain("did you");
  }

  @Test
  void replayTakesATunableWithSetButNothingThatOnlyARunHas() throws IOException {
    Path trace = Files.writeString(folder.resolve("t"), "0 malloc 1 24\n1 malloc 2 24\n");

    assertThat(Invocation.of("replay", trace, "--set", "arena_max=1"))
        .isEqualTo(Invocation.of("replay", trace, "--tunables", "glibc.malloc.arena_max=1"))
        .isNotEqualTo(Invocation.of("replay", trace));
    assertThat(Invocation.of("replay", trace, "--set", "trim-every=1s").err())
        .contains("applies only to 'arenasim run'");
  }

  @Test
  void anEmptyValueIsBlamedOnItsOwnLine() throws IOException {
    Path file =
        Files.writeString(folder.resolve("e.conf"), "preset = churn\r\nthreads =\r\ncalls = 5\r\n");

    assertThat(Invocation.of("run", file).err()).endsWith("e.conf:2: 'threads' has no value\n");
  }
}
