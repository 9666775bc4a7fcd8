package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.host.NativeTool;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RecordCommandTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void needCompiler() {
    HostTools.need(NativeTool.hasCompiler(), "a C compiler");
    file = folder.resolve("r");
  }

  @Test
  void streamsArgumentsAndExitStatusPassThrough() throws Exception {
    Process record = start("read line; echo \"$line $0\"; echo oops >&2; exit 7", "a+b %41");
    try (Writer in = record.outputWriter()) {
      in.write("hello\n");
    }
    assertThat(record.inputReader().lines()).containsExactly("hello a+b %41");
    assertThat(record.errorReader().lines()).startsWith("oops").hasSize(2);
    assertThat(record.waitFor()).isEqualTo(7);
    assertThat(Invocation.of("convert", file).out()).contains("0 malloc 0 ");
  }

  @Test
  void aSignalReachesTheProgramsHandler() throws Exception {
    Process record = start("trap 'exit 9' TERM; echo ready; while :; do sleep 0.1; done", "sh");
    assertThat(record.inputReader().readLine()).isEqualTo("ready");
    record.toHandle().destroy();
    assertThat(record.waitFor()).isEqualTo(9);
  }

  @Test
  void aKilledProgramIsReported() throws Exception {
    Process record = start("kill -9 $$", "sh");
    assertThat(record.errorReader().readLine()).contains("warning", "was killed");
    assertThat(record.waitFor()).isEqualTo(128 + 9);
  }

  @Test
  void refusesAStaticProgramAndKeepsTheEarlierRecording() throws Exception {
    Path program = HostTools.compile("int main(void) {}", folder.resolve("static"), "-static");
    Files.writeString(file, "earlier");
    Invocation record = Invocation.of("record", "--force", "-o", file, "--", program);
    assertThat(record.status()).isEqualTo(2);
    assertThat(record.err()).contains("is statically linked").hasLineCount(1);
    assertThat(file).hasContent("earlier");
  }

  @Test
  void aProgramWithItsOwnAllocatorLeavesNoEmptyResult() throws Exception {
    Path program =
        HostTools.compile("void free(void *p) {} int main(void) {}", folder.resolve("own"));
    Process record = HostTools.arenasim("record", "-o", file, program).start();
    assertThat(record.errorReader().lines()).last().asString().contains("its own allocator");
    assertThat(record.waitFor()).isEqualTo(2);
    assertThat(file).doesNotExist();
  }

  @Test
  void runsNothingIfTheFileExistsOrTheCommandDoesNot() throws IOException {
    assertThat(Invocation.of("record", "-o", file, "no-such-program").err()).contains("no such");
    Files.writeString(file, "earlier");
    assertThat(Invocation.of("record", "-o", file, "true").err()).contains("--force");
  }

  @Test
  void saysThatADaemonsFileIsNotFinished() throws Exception {
    Path signal = folder.resolve("go");
    // The daemon starts no process, whose new file could appear while the folder is deleted.
    String script = "mkfifo \"$0\"; (read line <\"$0\") >/dev/null 2>&1 &";
    Invocation record = Invocation.of("record", "-o", file, "sh", "-c", script, signal);
    assertThat(record.err()).contains("still running");
    Files.writeString(signal, "\n");
    assertThat(record.err()).contains("not finished").doesNotContain("warning");
  }

  @Test
  void saysWhenALimitHasEndedTheRecording() {
    Invocation record = Invocation.of("record", "-o", file, "--duration", "1ms", "sleep", "0.3");
    assertThat(record.status()).isZero();
    assertThat(record.err()).contains("--duration was reached").doesNotContain("killed");
  }

  @Test
  void refusesLimitsThatLeaveNothingToRecord() {
    assertThat(Invocation.of("record", "-o", file, "--duration", "0", "true").err())
        .contains("--duration: must be 1ms or more");
    assertThat(Invocation.of("record", "-o", file, "--max-size", "100", "true").err())
        .contains("--max-size: must be 64K or more");
    assertThat(Invocation.of("record", "-o", file).err()).contains("Missing", "COMMAND");
    assertThat(file).doesNotExist();
  }

  private Process start(String script, String name) throws IOException {
    return HostTools.arenasim("record", "-o", file, "sh", "-c", script, name).start();
  }
}
