package io.arenasim.traces.text;

import static io.arenasim.traces.Samples.calls;
import static io.arenasim.traces.Samples.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.reading.LineScanner;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTraceTest {
  private static final String CLEAN =
      """
      0 malloc 1 24 @5
      3 calloc 18446744073709551615 10 9223372036854775807
      0 posix_memalign 2 64 1000000000000000000
      0 reallocarray 2 3 4
      65535 free 1
      0 mallopt M_TOP_PAD 0
      0 trim 9
      3 exit
      0 stats
      """;
  private static final List<String> CALLS = CLEAN.lines().toList();

  @Test
  void writesWhatItReads() {
    assertThat(calls(open(CLEAN))).isEqualTo(CALLS);
  }

  @Test
  void readsAFileAsPeopleTypeIt() {
    assertThat(
            List.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", "# why\n\n  \n"),
                CLEAN.replace(" ", "\t\u00a0"),
                CLEAN.toUpperCase(Locale.ROOT),
                CLEAN.toLowerCase(Locale.ROOT),
                CLEAN.strip()))
        .allSatisfy(text -> assertThat(calls(open(text))).isEqualTo(CALLS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsEachEncodingWithAndWithoutItsMark(String encoding) throws IOException {
    assertThat(calls(open(CLEAN.getBytes(encoding)))).isEqualTo(CALLS);
    assertThat(calls(open(("\ufeff" + CLEAN).getBytes(encoding)))).isEqualTo(CALLS);
  }

  @Test
  void takesANegativeMalloptValue() {
    assertThat(calls(open("0 mallopt M_TRIM_THRESHOLD -1")))
        .containsExactly("0 mallopt M_TRIM_THRESHOLD 18446744073709551615");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0 maloc 1 2                     | unknown call 'maloc'; did you mean 'malloc'?
          0                               | expected a call, found the end of the line
          0 malloc 1                      | expected SIZE as a decimal number, found the end of the line
          0 malloc 1 -2                   | expected SIZE as a decimal number, found '-2'
          0 malloc 1 2k                   | expected SIZE as a decimal number, found '2k'
          0 free 1 2                      | expected the end of the line, found '2'
          65536 stats                     | thread 65536 is out of range (0 to 65535)
          0 trim 18446744073709551616     | PAD '18446744073709551616' is out of range (64 bits)
          0 mallopt M_TOPPAD 1            | unknown mallopt parameter 'M_TOPPAD'; did you mean 'M_TOP_PAD'?
          """)
  void namesTheLineAndTheCause(String line, String cause) {
    assertThatThrownBy(() -> calls(open("0 stats\r\n\r\n" + line))).hasMessage("t:3: " + cause);
  }

  @Test
  void countsLinesAcrossBuffers() {
    for (int shift = 0; shift < 9; shift++) {
      String text = " ".repeat(shift) + "0 stats\r\n".repeat(20_000) + "x";
      assertThatThrownBy(() -> calls(open(text))).hasMessageStartingWith("t:20001: ");
    }
  }

  @Test
  void refusesOnlyLinesBeyondTheLimit() {
    String longest = "0 stats\n" + "#".repeat(LineScanner.MAX_LINE_BYTES);
    assertThat(calls(open(longest + "\n0 exit"))).hasSize(2);
    assertThatThrownBy(() -> calls(open(longest + "#\n")))
        .hasMessage("t:2: the line is longer than the limit of 1.0 MiB");
  }

  @Test
  void carriesTheOriginInComments() {
    TraceOrigin origin =
        new TraceOrigin("2.41", 8, "glibc.malloc.mxfast=0:MALLOC_ARENA_MAX=2", 8192);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (TextTraceWriter writer = new TextTraceWriter(text)) {
      writer.header(origin);
      writer.comment("a name with a line end\n0 malloc 1 1");
    }
    assertThat(open(text.toByteArray()).origin()).isEqualTo(origin);
    assertThat(calls(open(text.toByteArray()))).isEmpty();
  }

  @Test
  void warnsOfAFileWithNoCalls() {
    assertThat(open("").warnings()).containsExactly("t: holds no calls");
    assertThat(open(CLEAN).warnings()).isEmpty();
  }

  @Test
  void refusesANewerVersion() {
    assertThatThrownBy(() -> open("# arenasim-trace: 2\n"))
        .hasMessage("t:1: this trace has format version 2; it needs a newer arenasim");
  }
}
