package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.host.NativeTool;
import io.arenasim.host.verify.RealGlibc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyCommandTest {
  /** Its blocks' places depend on where the break starts, and on what a refused call leaves. */
  private static final String PROGRAM =
      """
      #include <malloc.h>
      #include <stdlib.h>
      #include <sys/resource.h>
      #include <unistd.h>
      int main(int argc, char **argv) {
        static void *slots[100];
        setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30});
        for (int i = 1; i <= 3000; i++) {
          void **slot = &slots[rand() % 100];
          size_t size = 1 + rand() % (i % 50 ? 600 : 300000);
          if (i % 3 == 0) {
            *slot = realloc(*slot, size);
            continue;
          }
          free(*slot);
          *slot = i % 50 == 1 ? memalign(32768, size) : i % 7 ? malloc(size) : calloc(1, size);
          if (i % 500 == 2) slots[0] = (free(slots[0]), malloc(1ul << 31));
          if (i == 100 && argc > 1) sbrk(8192);
        }
      }
      """;

  @TempDir Path folder;

  @BeforeEach
  void needModelledGlibc() {
    HostTools.need(NativeTool.hasCompiler(), "a C compiler");
    String version = RealGlibc.ofHost().version();
    HostTools.need(
        GlibcNames.nearest(version, warning -> {}).toString().equals(version), "a modelled glibc");
  }

  @Test
  void theModelGivesTheAddressesThatTheLiveProcessGot() throws Exception {
    Path recording = record();
    Invocation verify = Invocation.of("verify", recording);
    assertThat(verify.out())
        .contains("No difference", "All 3004 addresses equal those that the live process got");
    assertThat(verify.status()).isZero();
    assertThat(Invocation.of("verify", recording, "--tunables", "tcache_count=0").out())
        .contains("No difference")
        .doesNotContain("live process");
  }

  @Test
  void aProgramThatMovesTheBreakItselfIsFoundOut() throws Exception {
    Invocation verify = Invocation.of("verify", record("sbrk"));
    assertThat(verify.out()).contains("No difference", "First difference from the live process");
    assertThat(verify.status()).isEqualTo(1);
  }

  @Test
  void usesThisHostsCoresWhateverTheTraceSays() throws IOException {
    StringBuilder text = new StringBuilder("# arenasim-cores: 500\n");
    for (int thread = 0; thread < 8 * RealGlibc.cores() + 4; thread++) {
      text.append(thread + " malloc " + (thread + (1L << 40)) + " 100\n");
    }
    Invocation verify = Invocation.of("verify", Files.writeString(folder.resolve("t"), text));
    assertThat(verify.out()).startsWith("No difference");
  }

  @Test
  void aBadTraceNeverReachesTheRealGlibc() throws IOException {
    Path trace = Files.writeString(folder.resolve("t"), "\n0 malloc 1 8\n0 free 1\n0 free 1\n");
    Invocation verify = Invocation.of("verify", trace);
    assertThat(verify.err()).startsWith("arenasim: " + trace + ":4: ").hasLineCount(1);
    assertThat(verify.status()).isEqualTo(2);
  }

  private Path record(String... arguments) throws IOException, InterruptedException {
    Path program = HostTools.compile(PROGRAM, folder.resolve("program"), "-fno-builtin");
    Path recording = folder.resolve("r");
    ProcessBuilder record = HostTools.arenasim("record", "-o", recording, program);
    record.command().addAll(List.of(arguments));
    record.environment().put("MALLOC_TOP_PAD_", "65536");
    assertThat(record.start().waitFor()).isZero();
    return recording;
  }
}
