package io.arenasim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.github.luben.zstd.Zstd;
import io.arenasim.host.NativeTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.FilesUncheck;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The launcher script in real processes: other JDKs, odd hosts, pipes, terminals and signals. */
@Tag("wide")
class LauncherTest {
  private static final String TRACE = "0 malloc 1 24\n1 malloc 2 5000\n1 free 1\n";

  @TempDir Path folder;
  private Installation installed;
  private Path temporary;

  @BeforeEach
  void install() throws IOException {
    installed = new Installation(folder);
    temporary = Files.createDirectory(folder.resolve("tmp"));
    Files.write(folder.resolve("t.zst"), Zstd.compress(TRACE.getBytes(UTF_8)));
  }

  /** The one that runs the tests, and the newest that is installed beside it. */
  static Stream<Path> jdks() throws IOException {
    Path current = Path.of(System.getProperty("java.home"));
    try (Stream<Path> siblings = Files.list(current.getParent())) {
      Path newest = siblings.max(Comparator.comparingInt(LauncherTest::versionOf)).orElseThrow();
      return versionOf(newest) > versionOf(current)
          ? Stream.of(current, newest)
          : Stream.of(current);
    }
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void neitherTheCommandNorItsNodesPrintAJvmWarning(Path jdk) throws IOException {
    installed = new Installation(folder, jdk);
    // A local node's standard error is kept in the launcher's temporary folder, as 'errors'.
    String script =
        """
        arenasim sweep t.zst --seeds 2 --local-nodes 1 --out out &
        until [[ -e errors ]] || ! kill -0 $!; do ln tmp/*/errors . 2>/dev/null || sleep 0.05; done
        wait $!
        cat errors
        """;

    assertThat(outputOf(script, 0))
        .contains("2 of 2 runs done")
        .doesNotContainIgnoringCase("warning");
  }

  @Test
  void aNoexecTemporaryFolderAndCacheStillAllowZstdAndTheCPrograms() throws IOException {
    assumeTrue(
        HostTools.succeeds("unshare", "--mount", "true"),
        "needs the right to make mount namespaces");
    HostTools.need(NativeTool.hasCompiler(), "a C compiler");
    String script =
        """
        mkdir .cache
        mount -t tmpfs -o noexec none tmp
        mount -t tmpfs -o noexec none .cache
        mount -t tmpfs none /var/tmp
        arenasim verify t.zst
        echo "left:" $(find tmp /var/tmp -mindepth 1)
        """;

    assertThat(outputOf(script, 0, "unshare", "--mount"))
        .contains("No difference")
        .endsWith("left:\n");
  }

  @Test
  void aSmallTemporaryFolderIsNeverFilled() throws IOException {
    assumeTrue(
        HostTools.succeeds("unshare", "--mount", "true"),
        "needs the right to make mount namespaces");
    HostTools.need(NativeTool.hasCompiler(), "a C compiler");
    String script =
        """
        mount -t tmpfs -o size=512k none tmp
        seq 100000 | sed 's/.*/0 malloc & 24/' >t
        arenasim replay t | wc -l
        arenasim verify t
        """;

    assertThat(outputOf(script, 1, "unshare", "--mount"))
        .startsWith("100000\narenasim: ")
        .contains("needs over 256.0 KiB, half of the free space")
        .hasLineCount(2);
  }

  @Test
  void aLibraryThatCannotBeLoadedIsOneLine() throws IOException {
    assertThat(outputOf("JAVA_OPTS+=' -DZstdNativePath=/no/such.so'; arenasim run t.zst", 1))
        .startsWith("arenasim: t.zst: cannot load the zstd library")
        .hasLineCount(1);
  }

  @Test
  void aFullHeapNamesItsLimitAndWhatFilledIt() throws IOException {
    assertThat(outputOf("JAVA_OPTS+=' -Xmx48m'; arenasim run churn --set slots=9M --calls 90M", 1))
        .containsPattern("limited to 48.0 MiB and was filled by .*block.* \\(after [\\d,]+ calls")
        .hasLineCount(1);
    assertThat(folder.resolve("arenasim-out")).doesNotExist();
  }

  @Test
  void aPipeRunsAsItsFileDoesAndLeavesNoCopy() throws IOException {
    outputOf("cat t.zst | arenasim run /dev/stdin --out piped", 0);
    Invocation.of("run", folder.resolve("t.zst"), "--out", folder.resolve("plain"));

    assertThat(folder.resolve("piped/summary.json"))
        .hasSameTextualContentAs(folder.resolve("plain/summary.json"));
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void anInterruptedRunKeepsItsStreamAndLeavesNothingElse() throws IOException {
    Path stream = folder.resolve("live");
    try (Spawned run = start("exec arenasim run churn --calls 10G --interval 1ms --stream live")) {
      Spawned.await("a snapshot", () -> Spawned.textOf(stream).contains("\"process\""));
      run.signal("TERM");
      assertThat(run.outputAfterExit(143)).isEmpty();
    }

    assertThat(Files.readAllLines(stream)).allMatch(line -> line.matches("\\{\"type\":.*}"));
    assertThat(folder.resolve("arenasim-out")).doesNotExist();
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aNodeOutlivesARunThatFillsItsHeap() throws IOException {
    try (Spawned node = Spawned.node(folder, List.of("-Xmx96m"))) {
      Invocation sweep =
          Invocation.of(
              "sweep",
              "churn",
              "--calls=3M",
              "--vary=slots=9M,9",
              "--join",
              node.address(),
              "--out",
              folder.resolve("out"));

      assertThat(sweep.err()).contains("run 1 (slots=9M) failed: on node", "limited to 96.0 MiB");
      assertThat(sweep.out()).contains("1 of 2 runs done");
    }
  }

  @Test
  void aKilledReplayLeavesNoSpool() throws IOException {
    try (Spawned replay = start("exec arenasim replay /dev/stdin")) {
      // The pipe holds little, so once this is written most of its listing has been made.
      for (int id = 0; id < 150_000; id++) {
        replay.input().write(("0 malloc " + id + " 24\n").getBytes(UTF_8));
      }
      try (Stream<Path> open = Files.list(Path.of("/proc/" + replay.pid() + "/fd"))) {
        assertThat(open.map(FilesUncheck::readSymbolicLink))
            .anyMatch(file -> file.startsWith(temporary));
      }
    }
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aTerminalShowsLifeWhileACommandWaitsAndIsCleanAfterwards() throws IOException {
    HostTools.need(HostTools.succeeds("script", "--version"), "script from util-linux");
    try (Spawned terminal = start("mkfifo in; exec script -qec 'arenasim replay in' /dev/null")) {
      terminal.awaitOutput("working (");
      Files.writeString(folder.resolve("in"), TRACE);

      assertThat(terminal.outputAfterExit(0)).containsPattern("\033\\[K\r1 brk\\+");
    }
  }

  private String outputOf(String script, int status, Object... wrapper) throws IOException {
    try (Spawned shell = start(script, wrapper)) {
      return shell.outputAfterExit(status);
    }
  }

  private Spawned start(String script, Object... wrapper) throws IOException {
    return installed.shell("JAVA_OPTS+=\" -Djava.io.tmpdir=$PWD/tmp\"\n" + script, wrapper);
  }

  private static int versionOf(Path jdk) {
    Matcher version =
        Pattern.compile("JAVA_VERSION=\"(\\d+)").matcher(Spawned.textOf(jdk.resolve("release")));
    return version.find() ? Integer.parseInt(version.group(1)) : 0;
  }
}
