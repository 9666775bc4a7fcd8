package io.arenasim.traces;

import static io.arenasim.traces.Samples.calls;
import static io.arenasim.traces.Samples.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.traces.mtrace.MtraceWriter;
import java.io.IOException;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportedFormatsTest {
  @Test
  void readsAnMtraceLog() {
    TraceReader log = open(Samples.fixture("sample.mtrace"));
    assertThat(calls(log))
        .containsExactly(
            "0 malloc 0 24",
            "0 malloc 1 300",
            "0 realloc 0 5000",
            "0 malloc 2 0",
            "0 malloc 3 4611686018427387904",
            "0 realloc 1 4611686018427387904",
            "0 free 1",
            "0 free 2");
    assertThat(log.warnings())
        .containsExactly(
            "t: mtrace files name no threads, so all calls are replayed on one thread",
            "t: skipped 1 free of unknown blocks, from before recording began");
  }

  @Test
  void aCrashMayCutTheLastLine() {
    TraceReader log = open("= Start\n+ 0x10 0x8\n@ ./app:[0x11");
    assertThat(calls(log)).containsExactly("0 malloc 0 8");
    assertThat(log.warnings()).anyMatch(warning -> warning.contains("cut short"));
  }

  @Test
  void anAddressAllocatedTwiceWasFreedBetween() {
    assertThat(calls(open("+ 0x10 0x8\n+ 0x10 0x9\n- 0x10\n")))
        .containsExactly("0 malloc 0 8", "0 free 0", "0 malloc 1 9", "0 free 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "No memory leaks.\n",
        "\nMemory not freed:\n-----------------\n",
        "- 0x000055723605 Free 4 was never alloc'd 0x11e1\n"
      })
  void tellsTheScriptsReportFromTheLog(String report) {
    assertThatThrownBy(() -> open(report)).hasMessageContaining("the mtrace script's report");
  }

  @Test
  void readsARawHeaptrackFile() {
    assertThat(calls(open(Samples.fixture("raw.heaptrack"))))
        .containsExactly(
            "0 malloc 0 24 @0", "0 malloc 1 24 @0", "0 free 0 @26000000", "0 malloc 0 5 @26000000");
  }

  @Test
  void inAnInterpretedHeaptrackFileTheYoungestOfAKindDies() {
    assertThat(Samples.untimed(open(Samples.fixture("interpreted.heaptrack"))))
        .containsExactly("0 malloc 0 24", "0 malloc 1 24", "0 malloc 2 5", "0 free 1", "0 free 0");
  }

  @Test
  void readsARepFileWithItsQuirks() {
    TraceReader rep = open(Samples.fixture("sample.rep"));
    assertThat(calls(rep))
        .containsExactly(
            "0 malloc 0 512",
            "0 realloc 1 5000000000",
            "0 realloc 1 0",
            "0 realloc 0 9",
            "0 free 0");
    assertThat(rep.warnings()).singleElement().asString().contains("name no threads");
  }

  @Test
  void aRepLineWithoutASizeKeepsThePreviousOne() {
    TraceReader rep = open("0\n3\n5\n0\na 0 16\na 1 \nf 0\nr 1 40\nr 2\n");
    assertThat(calls(rep))
        .containsExactly(
            "0 malloc 0 16", "0 malloc 1 16", "0 free 0", "0 realloc 1 40", "0 realloc 2 40");
    assertThat(rep.warnings()).last().asString().contains("line 6 and 1 more have no size");
    assertThatThrownBy(() -> calls(open("0\n1\n1\n0\na 0\n")))
        .hasMessageContaining("t:5: expected BYTES");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          = Start;+ 0x10 big;   | t:2: expected a size as a 64-bit hexadecimal number, found 'big'
          = Start;hello;        | t:2: expected an mtrace record (+, -, <, >, ! or =), found 'hello'
          v 10400 4;            | t:1: heaptrack file version 4 needs a newer arenasim
          v 10400 3;a 8 1;+ 1;  | t:3: no 'a' line has defined kind 1
          1;1;1;1;m 0 8;        | t:5: expected a, r or f, found 'm'
          """)
  void namesTheLineAndTheCause(String lines, String message) {
    assertThatThrownBy(() -> calls(open(lines.replace(';', '\n')))).hasMessage(message);
  }

  @Test
  void writesAnMtraceLog() throws IOException {
    String trace =
        """
        0 calloc 7 2 8
        1 realloc 7 17
        0 realloc 7 9223372036854775808
        0 malloc 8 9223372036854775808
        0 free 8
        0 stats
        0 realloc 9 0
        0 realloc 7 0
        """;
    StringWriter log = new StringWriter();
    MtraceWriter.write(open(trace), log);
    assertThat(log.toString())
        .isEqualTo(
            """
            = Start
            + 0x10000000 0x10
            < 0x10000000
            > 0x10000020 0x11
            ! 0x10000020 0x8000000000000000
            + (nil) 0x8000000000000000
            + 0x10000040 0
            - 0x10000020
            = End
            """);
  }
}
