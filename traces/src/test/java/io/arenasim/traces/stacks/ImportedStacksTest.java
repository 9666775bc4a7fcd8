package io.arenasim.traces.stacks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.traces.Call;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportedStacksTest {
  @TempDir Path folder;

  @Test
  void aRawHeaptrackFileGivesModulesAndOffsets() throws IOException {
    String file =
        """
        v 10400 3
        x b /opt/my app
        m 1 -
        m 1 x 5000 0 800 1000 200
        m c /lib/libz.so 7000 0 900
        t 6010 0
        t 7123 1
        t 9999 1
        + 30 2 a0
        + 30 3 b0
        + 30 0 c0
        """;

    assertThat(stacksOf(file))
        .containsExactly("libz.so+0x123 < my app+0x1010", "0x9999 < my app+0x1010", "");
  }

  @Test
  void anInterpretedHeaptrackFileGivesNamesAndSurvivesADamagedOne() throws IOException {
    String file =
        """
        v 10400 3
        s 8 /opt/app
        s 4 main
        s a /src/app.c
        s f keep(int, char)
        i 6010 1 2 3 1e
        i 6020 1 4 3 7 2 3 c
        i 6030 1 2
        i oops
        t 1 0
        t 2 1
        t 3 0
        t 4 3
        a 30 2
        a 30 4
        + 1
        + 0
        """;

    assertThat(stacksOf(file))
        .containsExactly(
            "[unknown] < main (app)",
            "keep(int, char) (app.c:7) < main (app.c:12) < main (app.c:30)");
  }

  @Test
  void anMtraceCallerIsASite() throws IOException {
    String log =
        """
        = Start
        @ ./my app:[0x1189] + 0xa0 0x30
        @ /lib/libc.so.6:(__strdup+1a)[0x9e9ba] + 0xb0 0x30
        @ ./my app:[0x11f0] < 0xa0
        @ ./my app:[0x11f0] > 0xc0 0x60
        @ [0x4004] + 0xd0 0x30
        + 0xe0 0x30
        """;

    assertThat(stacksOf(log))
        .containsExactly(
            "my app+0x1189", "__strdup (libc.so.6+0x9e9ba)", "my app+0x11f0", "0x4004", "");
  }

  @Test
  void aTextTraceKeepsStacksOnLinesThatSimpleReadersTake() throws IOException {
    CallStacks stacks = new CallStacks();
    stacks.define(1, 0, CodeLocation.named(List.of("main\n0 free 1")));
    stacks.define(5, 1, CodeLocation.named(List.of("inlined", "\u00e9".repeat(300) + " (a.c:1)")));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TextTraceWriter writer = new TextTraceWriter(bytes)) {
      writer.stacks(stacks);
    }
    String comments = bytes.toString(StandardCharsets.UTF_8);

    assertThat(comments.lines())
        .allMatch(line -> line.getBytes(StandardCharsets.UTF_8).length < 255);
    assertThat(stacksOf("0 malloc 1 24 site 5\n0 malloc 2 24 site 6\n" + comments))
        .satisfiesExactly(
            named ->
                assertThat(named)
                    .matches("inlined < \u00e9+\\.{3}\u00e9+ \\(a.c:1\\) < main\\?0 free 1"),
            unnamed -> assertThat(unnamed).isEqualTo("site 6"));
  }

  @Test
  void aLongNameLosesItsTemplateArguments() {
    String arguments = "<int, std::pair<char, %s> >".formatted("x".repeat(99));

    assertThat(CodeLocation.frame("std::map" + arguments + "::operator<<(a<b>)", "m.h:1"))
        .isEqualTo("std::map<>::operator<<(a<>) (m.h:1)");
    assertThat(CodeLocation.frame("list<int>::add()", "")).isEqualTo("list<int>::add()");
  }

  @Test
  void aStackCannotLoop() {
    assertThatThrownBy(() -> stacksOf("0 malloc 1 24\n# arenasim-site: 2 2 again\n"))
        .hasMessageContaining(":2: a stack's number must be above its caller's");
  }

  @Test
  void sitesThatReadTheSameAreOne() {
    CallStacks stacks = new CallStacks();
    List<String> names = List.of("main", "main", "keep", "keep", "keep");
    int[] callers = {0, 0, 1, 2, 0};
    for (int at = 0; at < callers.length; at++) {
      stacks.define(at + 1, callers[at], CodeLocation.named(List.of(names.get(at))));
    }

    assertThat(stacks.firstAlike()).containsEntry(4, 3).containsEntry(5, 5);
  }

  /** The frames of each allocation. */
  private List<String> stacksOf(String content) throws IOException {
    try (TraceReader trace = Traces.open(Files.writeString(folder.resolve("trace"), content))) {
      List<Integer> sites = new ArrayList<>();
      for (Call call = new Call(); trace.nextEvent(call); ) {
        sites.add(call.site);
      }
      CallStacks stacks = trace.stacks();
      return sites.stream()
          .map(site -> site == 0 ? "" : String.join(" < ", stacks.frames(site)))
          .toList();
    }
  }
}
