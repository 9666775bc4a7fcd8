package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code replay} writes beyond the listing. */
class ReplayOutputsTest {
  @TempDir Path folder;
  private Path trace;

  @BeforeEach
  void writeTrace() throws IOException {
    trace = Files.writeString(folder.resolve("t.trace"), "0 malloc 1 24\n0 free 1\n0 malloc 2 8\n");
  }

  @Test
  void explainAddsOnlyCommentsAroundEachCallsLine() {
    String explained = Invocation.of("replay", trace, "--explain").out();

    assertThat(explained.replaceAll("#.*\n", "")).isEqualTo(Invocation.of("replay", trace).out());
    assertThat(explained)
        .startsWith("# 0 malloc 1 24\n1 brk+0x2a0 24\n")
        .containsSubsequence(
            "sbrk(135168) = 0x",
            "# 0 free 1\n#   put the freed chunk into tcache\n",
            "# 0 malloc 2 8\n2 brk+0x2a0 24\n",
            "took a chunk from tcache");
  }

  @Test
  void writesGlibcsOutputsAndReplacesThemOnlyWhenForced() {
    Path stats = folder.resolve("stats");
    Path info = folder.resolve("info");

    Invocation.of("replay", trace, "--malloc-stats", stats, "--malloc-info", info);

    assertThat(stats).content().contains("in use bytes     =        688\n");
    assertThat(info).content().startsWith("<malloc version=\"1\">\n");
    assertThat(Invocation.of("replay", trace, "--malloc-stats", info).status()).isEqualTo(2);
    assertThat(Invocation.of("replay", trace, "--malloc-stats", info, "--force").status()).isZero();
    assertThat(info).hasSameTextualContentAs(stats);
  }

  @Test
  void neverWritesOverTheTraceOrAfterBadInput() throws IOException {
    assertThat(Invocation.of("replay", trace, "--malloc-info", trace, "--force").err())
        .contains("named twice");
    Files.writeString(trace, "0 malloc 1 24\n0 mallo");

    Invocation replay = Invocation.of("replay", trace, "--malloc-info", folder.resolve("info"));

    assertThat(replay.status()).isEqualTo(2);
    assertThat(folder.resolve("info")).doesNotExist();
  }
}
