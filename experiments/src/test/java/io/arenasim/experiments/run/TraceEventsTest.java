package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.experiments.results.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unwritten blocks, memory that is not malloc's, and forks. */
class TraceEventsTest {
  private static final long MIB = 1 << 20;
  private static final String RAISE_THRESHOLD = "0 malloc 9 16777216 unwritten;0 free 9;";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "0 malloc 1 8388608 unwritten, 0, 0",
    "0 malloc 1 8388608 unwritten;0 touch 1 1048576 2097152, 2, 2",
    "0 malloc 1 8388608 unwritten;0 touch 1 7340032 99999999999, 1, 1",
    "0 calloc 1 1 8388608 unwritten, 0, 0",
    "0 malloc 1 8388608;0 malloc 2 200000;0 free 1;0 calloc 1 1 8388608 unwritten, 8, 0",
    "0 malloc 1 8388608 unwritten;0 malloc 2 200000;0 free 1;0 calloc 1 8 1048576 unwritten, 8, 0",
    "0 malloc 1 2097152 unwritten;0 malloc 2 200000;0 realloc 1 8388608 unwritten, 2, 0",
    "0 malloc 1 2097152 unwritten;0 realloc 1 8388608 unwritten, 0, 0",
    "1 malloc 1 8388608 unwritten;1 free 1;1 trim 0;1 calloc 1 1 8388608 unwritten, 8, 0",
    "1 malloc 2 8;1 calloc 1 1 8388608 unwritten, 0, 0"
  })
  void onlyWhatIsWrittenIsResident(String calls, long inHeapMib, long mappedMib)
      throws IOException {
    assertThat(run(RAISE_THRESHOLD + calls, "").finalRssBytes() / MIB).isEqualTo(inHeapMib);
    assertThat(run(calls, "mmap_threshold=128K").finalRssBytes() / MIB).isEqualTo(mappedMib);
  }

  @Test
  void anUnwrittenBlockDoesNotHideTheFreeMemoryBesideIt() throws IOException {
    Summary run =
        run(RAISE_THRESHOLD + "0 malloc 1 4194304;0 malloc 2 8388608 unwritten;0 free 1", "");
    assertThat(run.finalRss().freeBytes() / MIB).isEqualTo(4);
    assertThat(run.finalRss().liveBytes()).isLessThan(16_384);
    assertThat(run.calls()).isEqualTo(5);
  }

  @Test
  void theProcessPeaksWhenBothItsPartsTogetherDo() throws IOException {
    Summary run =
        run(
            "0 outside 10485760;0 malloc 1 20971520;0 free 1;0 outside 26214400;0 malloc 1 8388608;"
                + "0 outside 1048576",
            "");
    assertThat(run.peakRssBytes() / MIB).isEqualTo(20);
    assertThat(run.peakProcessRssBytes() / MIB).isEqualTo(33);
    assertThat(run.notMallocAtPeakBytes()).isEqualTo(25 * MIB);
    assertThat(run.finalProcessRssBytes()).isEqualTo(run.finalRssBytes() + MIB);
  }

  @ParameterizedTest
  @CsvSource({"0 outside 10485760;0 malloc 1 8388608", "0 malloc 1 8388608;0 outside 10485760"})
  void memoryOutsideMallocCountsTowardTheLimit(String calls) throws IOException {
    assertThat(run(calls, "memory-limit=20M").outcome()).isEqualTo("completed");
    assertThat(run(calls, "memory-limit=16M").outcome()).isNotEqualTo("completed");
  }

  @Test
  void aChildHasItsParentsHeapAndThresholdsAndPeaksOfItsOwn() throws IOException {
    Summary child =
        run(
            "0 malloc 1 20971520;0 free 1;0 malloc 1 8388608;0 malloc 2 5000;0 free 1;0 fork;"
                + "0 malloc 1 1048576",
            "");
    assertThat(child.peakRssBytes() / MIB).isEqualTo(8);
    assertThat(child.finalRss().mappedBytes()).isZero();
    assertThat(child.peakLiveBytes()).isEqualTo(MIB + 5000);
  }

  @Test
  void aChildsNewThreadsTakeTheArenasOfThoseThatStayedBehind() throws IOException {
    String parent = "0 malloc 1 8;1 malloc 2 8;2 malloc 3 8;1 fork;";
    assertThat(run(parent + "3 malloc 4 8;4 malloc 5 8", "").arenas()).isEqualTo(3);
    assertThat(run(parent + "3 malloc 4 8;4 malloc 5 8;5 malloc 6 8", "").arenas()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({
    "0 malloc 1 9000;0 free 1;0 touch 1 0 1, :3: touch of ID 1",
    "0 malloc 1 8;1 malloc 2 8;0 fork;1 free 2, :4: thread 1 stayed behind"
  })
  void anImpossibleEventIsRefusedAtItsLine(String calls, String complaint) {
    assertThatThrownBy(() -> run(calls, "")).hasMessageContaining("t.trace" + complaint);
  }

  private Summary run(String calls, String settings) throws IOException {
    Path trace = Files.writeString(folder.resolve("t.trace"), calls.replace(';', '\n'));
    return TestRuns.run(trace, settings).summary();
  }
}
