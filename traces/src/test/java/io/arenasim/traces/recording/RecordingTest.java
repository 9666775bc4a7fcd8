package io.arenasim.traces.recording;

import static io.arenasim.traces.Samples.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.traces.Call;
import io.arenasim.traces.Samples;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code version1.rec.gz} is a released format: it must open as it does here for ever. */
class RecordingTest {
  private final byte[] recording = Samples.fixture("version1.rec.gz");

  @Test
  void readsVersionOne() {
    TraceReader reader = open(recording);
    assertThat(Samples.calls(reader))
        .containsExactly(
            "0 malloc 0 24 @184346",
            "0 realloc 0 5000 @251071",
            "0 calloc 1 18 16 @274535",
            "1 free 0 @376596",
            "1 malloc 0 121 @474830",
            "1 free 0 @476483",
            "1 exit @476483",
            "0 memalign 0 64 10 @4531006",
            "0 free 0 @4531006",
            "0 mallopt M_MXFAST 64 @4532499",
            "0 trim 7 @4532499");
    assertThat(reader.origin())
        .usingRecursiveComparison()
        .ignoringFields("process")
        .isEqualTo(new TraceOrigin("2.36", 2, "MALLOC_ARENA_MAX=3", 51019776));
    assertThat(reader.origin().process().pid()).isPositive();
    assertThat(reader.realRss()).isNotEmpty();
    assertThat(reader.warnings()).isEmpty();
  }

  @Test
  void refusesANewerVersion() {
    recording[8] = 3;
    assertThatThrownBy(() -> open(recording))
        .hasMessage("t: this recording has format version 3; it needs a newer arenasim");
  }

  @Test
  void aCutFileOpensUpToItsLastWholeRecord() {
    List<String> whole = Samples.calls(open(recording));
    int most = 0;
    for (int length = 4096; length < 8192 + 100; length++) {
      TraceReader cut = open(Arrays.copyOf(recording, length));
      List<String> calls = Samples.calls(cut);
      assertThat(calls).hasSizeGreaterThanOrEqualTo(most).isEqualTo(whole.subList(0, calls.size()));
      assertThat(cut.warnings()).first().asString().contains("cut short");
      most = calls.size();
    }
    assertThat(most).isEqualTo(whole.size());
  }

  @Test
  void stepsOverSpaceThatAKilledThreadNeverWrote() {
    byte[] holed = Arrays.copyOf(recording, recording.length + 4096);
    System.arraycopy(recording, 8192, holed, 12288, recording.length - 8192);
    Arrays.fill(holed, 8192, 12288, (byte) 0);
    assertThat(Samples.calls(open(holed))).isEqualTo(Samples.calls(open(recording)));
  }

  @Test
  void readsTunablesAsThatGlibcDid() {
    List<String> variables =
        List.of("MALLOC_CONF=a:b", "GLIBC_TUNABLES=glibc.malloc.top_pad=128K:glibc.malloc.no=1");
    List<String> warnings = new ArrayList<>();
    assertThat(RecordedTunables.of(variables, "2.36", warnings::add))
        .isEqualTo("glibc.malloc.top_pad=128");
    assertThat(warnings).hasSize(3);
    assertThat(RecordedTunables.of(variables, "2.41", warnings::add)).isEmpty();
  }

  @Test
  void thinningRssKeepsThePeakAndTheLastSample() {
    RssSeries series = new RssSeries();
    for (int i = 0; i <= 100_000; i++) {
      series.add(i * 10L, i == 777 ? 999 : 100 - i % 50);
    }
    assertThat(series.samples())
        .hasSizeBetween(RssSeries.MAX_SAMPLES / 4, RssSeries.MAX_SAMPLES)
        .contains(new TraceReader.RssSample(7770, 999))
        .endsWith(new TraceReader.RssSample(1_000_000, 100));
  }

  @Test
  void threadNumbersAreReusedOnlyWhenTheyRunOut() {
    ThreadNumbers threads = new ThreadNumbers();
    for (int expected = 1; expected < Call.MAX_THREADS; expected++) {
      assertThat(threads.of(5)).isEqualTo(expected).isEqualTo(threads.end(5));
    }
    assertThat(threads.of(5)).isEqualTo(1);
  }
}
