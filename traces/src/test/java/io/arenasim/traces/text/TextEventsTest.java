package io.arenasim.traces.text;

import static io.arenasim.traces.Samples.calls;
import static io.arenasim.traces.Samples.open;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.traces.Call;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.RecordedProcess;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import java.io.ByteArrayOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextEventsTest {
  private static final String EVERYTHING =
      """
      0 outside 5000000 @0
      0 malloc 1 1048576 @10 unwritten took 250 site 3
      0 touch 1 4096 8192 @400
      0 rss 12288 700000 @500
      0 fork @600
      0 shared 8192 4000000 @700
      0 free 1 @800
      0 end @900
      """;
  private static final TraceOrigin ORIGIN =
      new TraceOrigin(
          "2.36",
          8,
          "",
          0,
          new RecordedHost("x86_64", 4096, "madvise", 4, 1500, 20, 700, 90),
          new RecordedProcess("/opt/caf\u00e9 d", 12, 11, true, 5, 900_000, 77));

  @Test
  void writesEventsAndDetailsAsItReadsThem() {
    assertThat(copy(EVERYTHING, TraceOrigin.UNKNOWN)).endsWith("1\n" + EVERYTHING);
  }

  @Test
  void givesOnlyCallsToThoseWhoAskForNoEvents() {
    assertThat(calls(open(EVERYTHING)))
        .containsExactly("0 malloc 1 1048576 @10 took 250 site 3", "0 free 1 @800");
  }

  @Test
  void hidesARecordingsExtrasFromOtherReadersAndLosesNothing() {
    String text = copy(EVERYTHING, ORIGIN);
    assertThat(text.replaceAll(" ?#.*", "").lines().filter(line -> !line.isEmpty()))
        .containsExactly("0 malloc 1 1048576 @10", "0 free 1 @800");
    assertThat(open(text).origin()).isEqualTo(ORIGIN);
    assertThat(copy(text, TraceOrigin.UNKNOWN)).endsWith(EVERYTHING);
  }

  @Test
  void takesTheMarkForACommentUnlessTheHeaderAnnouncesIt() {
    assertThat(calls(open("#+----+\n0 stats #+ 1\n"))).containsExactly("0 stats");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 free 1 unwritten|expected the end of the line",
        "0 malloc 1 1 took|expected the call's duration",
        "0 malloc 1 1 site 2147483648|site 2147483648 is out of range",
        "0 outside 18446744073709551615|RESIDENT is out of range",
        "'# arenasim-busy-percent: 101'|out of range",
        "'# arenasim-huge-pages: sometimes'|sometimes"
      })
  void namesWhatIsWrong(String line, String cause) {
    assertThatThrownBy(() -> calls(open(line + "\n")))
        .hasMessageStartingWith("t:1: ")
        .hasMessageContaining(cause);
  }

  private static String copy(String trace, TraceOrigin origin) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (TraceReader reader = open(trace);
        TextTraceWriter writer = new TextTraceWriter(text)) {
      writer.header(origin);
      for (Call call = new Call(); reader.nextEvent(call); ) {
        writer.write(call);
      }
    }
    return text.toString(UTF_8);
  }
}
