package io.arenasim.traces.recording;

import static io.arenasim.traces.Samples.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CheckedIds;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.RecordedProcess;
import io.arenasim.traces.Samples;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The fixtures are released formats: they must open as they do here for ever. */
class RecordingTest {
  private final byte[] recording = Samples.fixture("version1.rec.gz");
  private final byte[] versionTwo = Samples.fixture("version2.rec.gz");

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
    assertThat(Samples.events(open(recording))).anyMatch(line -> line.startsWith("0 rss "));
    assertThat(reader.warnings()).isEmpty();
  }

  @Test
  void readsVersionTwo() {
    TraceReader reader = open(versionTwo);
    assertThat(Samples.events(reader))
        .containsExactly(
            "0 outside 1761280 @0",
            "0 rss 180224 1581056 @24505393",
            "0 malloc 0 1048576 @34311213 unwritten took 53248",
            "0 touch 0 0 36865 @34311213",
            "0 rss 225280 1630208 @35156296",
            "0 outside 1798144 @46029417",
            "0 rss 225280 1617920 @46145775",
            "0 touch 0 598000 1 @78683675",
            "0 calloc 1 18 16 @84682159 took 4096",
            "1 malloc 2 121 @84795115 took 45056",
            "1 free 2 @84924735 took 576",
            "1 exit @84927521",
            "0 realloc 0 100 @85048832 took 24576",
            "0 free 0 @85075981 took 9216",
            "0 outside 2068480 @89604686",
            "0 rss 196608 1880064 @89672475",
            "0 end @106191389");
    assertThat(reader.origin().host())
        .isEqualTo(new RecordedHost("x86_64", 4096, "madvise", 2, 0, 100, 3884, 3306));
    assertThat(reader.origin().process())
        .isEqualTo(
            new RecordedProcess("./app", 11658, 10960, false, 3665949912996L, 2076672, 1002418));
    assertThat(reader.warnings()).isEmpty();
  }

  @Test
  void skipsSegmentsAndNotesOfKindsThatItDoesNotKnow() {
    byte[] longer = Arrays.copyOf(versionTwo, versionTwo.length + 2 * 4096);
    for (int kind = 1; kind <= 2; kind++) {
      int at = versionTwo.length + (kind - 1) * 4096;
      System.arraycopy(new byte[] {'S', 'E', 'G', 'M', 0, 0x10}, 0, longer, at, 6);
      longer[at + 12] = (byte) kind;
      System.arraycopy(new byte[] {99, 2, 5, 6}, 0, longer, at + 24, 4);
    }
    assertThat(Samples.events(open(longer))).isEqualTo(Samples.events(open(versionTwo)));
  }

  @Test
  void damageNeverMakesAnEventNameABlockThatIsNotLive() {
    SplittableRandom random = new SplittableRandom(1);
    int[] used = IntStream.range(8, versionTwo.length).filter(at -> versionTwo[at] != 0).toArray();
    for (int trial = 0; trial < 3000; trial++) {
      byte[] damaged = versionTwo.clone();
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        damaged[used[random.nextInt(used.length)]] = (byte) random.nextInt();
      }
      List<String> events;
      try {
        events = Samples.events(open(damaged));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).startsWith("t:");
        continue;
      }
      assertThat(Samples.events(new CheckedIds(open(String.join("\n", events))))).isEqualTo(events);
    }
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
  void threadNumbersAreReusedOnlyWhenTheyRunOut() {
    ThreadNumbers threads = new ThreadNumbers();
    for (int expected = 1; expected < Call.MAX_THREADS; expected++) {
      assertThat(threads.of(5)).isEqualTo(expected).isEqualTo(threads.end(5));
    }
    assertThat(threads.of(5)).isEqualTo(1);
  }
}
