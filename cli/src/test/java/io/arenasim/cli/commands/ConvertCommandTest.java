package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
  private static final String LOG = "= Start\n+ 0x10 0x18\n- 0x99\n- 0x10\n";
  private static final String TRACE = "# arenasim-trace: 1\n0 malloc 0 24\n0 free 0\n";

  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void writeInput() throws IOException {
    in = Files.writeString(folder.resolve("in"), LOG);
    out = folder.resolve("out");
  }

  @Test
  void writesTheTextFormatAndWarnsOfWhatItSkipped() {
    Invocation convert = Invocation.of("convert", in, "-o", out);
    assertThat(convert.status()).isZero();
    assertThat(convert.err()).contains("one thread", "skipped 1 free");
    assertThat(out).hasContent(TRACE);
    assertThat(Invocation.of("convert", in).out()).isEqualTo(TRACE);
  }

  @Test
  void replacesAFileOnlyWhenAsked() throws IOException {
    Files.writeString(out, "precious");
    assertThat(Invocation.of("convert", in, "-o", out).err()).contains("--force");
    assertThat(out).hasContent("precious");
    assertThat(Invocation.of("convert", in, "-o", out, "--force").status()).isZero();
    assertThat(out).hasContent(TRACE);
    assertThat(Invocation.of("convert", in, "-o", in, "--force").status()).isEqualTo(2);
  }

  @Test
  void badInputLeavesNothingBehind() throws IOException {
    Files.writeString(in, "0 malloc 1 8\n0 free 1\n0 free 1\n");
    assertThat(Invocation.of("convert", in, "-o", out))
        .isEqualTo(
            new Invocation(
                2, "", "arenasim: " + in + ":3: free: ID 1 is unknown or already freed\n"));
    assertThat(folder.toFile().list()).containsExactly("in");
  }

  @Test
  void glibcsScriptFindsTheLeakInAnMtraceLog() throws IOException {
    HostTools.need(Files.isExecutable(Path.of("/usr/bin/mtrace")), "glibc's mtrace script");
    Files.writeString(in, "0 malloc 1 8\n1 malloc 2 9\n0 realloc 2 4660\n0 free 1\n");
    assertThat(Invocation.of("convert", in, "--to", "mtrace", "-o", out).status()).isZero();
    Process script = new ProcessBuilder("/usr/bin/mtrace", out.toString()).start();
    assertThat(script.inputReader().lines().filter(line -> line.contains("0x")))
        .singleElement()
        .asString()
        .contains(" 0x1234 ");
  }
}
