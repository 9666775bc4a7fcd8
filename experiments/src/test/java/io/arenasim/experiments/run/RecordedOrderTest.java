package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.workloads.RecordedMemory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run keeps a trace's order where it bears on memory, and its time from start to end. */
class RecordedOrderTest {
  private static final long MIB = 1 << 20;

  @TempDir Path folder;
  private final StringBuilder lines = new StringBuilder("0 malloc 100000 100 @0\n");

  @ParameterizedTest
  @ValueSource(strings = {"mmap_threshold=128K", "arena_max=1", "arena_max=1 cores=8"})
  void workThatAMutexSerialisedDoesNotOverlap(String settings) throws IOException {
    addTilesInTurn(1_000_000);
    Summary run = run(settings);
    assertThat(run.peakLiveBytes()).isEqualTo(8 * MIB + 100);
    assertThat(run.peakRssBytes()).isBetween(8 * MIB, 9 * MIB);
  }

  @Test
  void norDoesItBelowAnEarlierPeak() throws IOException {
    add(0, "malloc 9 " + 100 * MIB + " unwritten", 10);
    add(0, "free 9", 20);
    addTilesInTurn(1_000_000);
    assertThat(run("mmap_threshold=128K").peakRssBytes()).isBetween(8 * MIB, 9 * MIB);
  }

  @Test
  void aBlockIsNotFreedBeforeAnotherThatItOverlapped() throws IOException {
    add(0, "malloc 9 " + 100 * MIB + " unwritten", 10);
    add(0, "free 9", 20);
    add(1, "malloc 1 100", 100);
    add(2, "malloc 2 " + 8 * MIB, 200);
    add(1, "malloc 3 " + 40 * MIB, 300);
    add(1, "malloc 4 " + 8 * MIB, 400);
    add(2, "free 2", 500);
    assertThat(run("mmap_threshold=128K").peakRssBytes()).isBetween(56 * MIB, 57 * MIB);
  }

  @ParameterizedTest
  @CsvSource({"1, 300, arena_max=1", "2, 5000, cores=1", "3, 400000, mmap_threshold=4K cores=8"})
  void noSettingMovesThePeakOfLiveBytes(long seed, int largestBytes, String settings)
      throws IOException {
    Random random = new Random(seed);
    Map<Integer, Integer> sizes = new HashMap<>();
    long liveBytes = 100;
    long peakBytes = 0;
    for (int call = 1; call <= 6000; call++) {
      int id = random.nextInt(60);
      Integer held = sizes.remove(id);
      int bytes = held != null && random.nextInt(4) > 0 ? 0 : 1 + random.nextInt(largestBytes);
      add(random.nextInt(6), bytes == 0 ? "free " + id : "realloc " + id + " " + bytes, call * 30L);
      if (bytes > 0) {
        sizes.put(id, bytes);
      }
      liveBytes += bytes - (held == null ? 0 : held);
      peakBytes = Math.max(peakBytes, liveBytes);
    }
    Summary run = run(settings);
    assertThat(run.peakLiveBytes()).isEqualTo(peakBytes);
    assertThat(run.finalLiveBytes()).isEqualTo(liveBytes);
  }

  @Test
  void callsThatOverlappedStillContend() throws IOException {
    for (int round = 1; round <= 500; round++) {
      for (int call = 0; call < 8; call++) {
        int thread = 1 + call % 4;
        add(
            thread,
            call < 4 ? "malloc " + thread + " 2000" : "free " + thread,
            round * 100L + call / 4 * 50);
      }
    }
    assertThat(run("cores=4").locks().contended()).isZero();
    assertThat(run("cores=4 arena_max=1").locks().contended()).isPositive();
  }

  @Test
  void aCallsOwnDurationIsNoPause() throws IOException {
    add(0, "malloc 1 100 took 9000000", 1_000_000);
    add(0, "free 1", 11_000_000);
    assertThat(run("").virtualNs()).isBetween(2_000_000L, 2_100_000L);
  }

  @Test
  void theIdleTimeAfterTheLastCallIsSimulated() throws IOException {
    for (int id = 0; id < 400; id++) {
      add(0, "malloc " + id + " 24000", 1000);
    }
    for (int id = 0; id < 399; id++) {
      add(0, "free " + id, 2000);
    }
    add(0, "end", 2_000_000_000);
    assertThat(run("").virtualNs()).isBetween(2_000_000_000L, 2_100_000_000L);
    assertThat(run("").finalRssBytes()).isGreaterThan(9 * MIB);
    assertThat(run("trim-every=500ms").finalRssBytes()).isLessThan(MIB);
  }

  @Test
  void realSamplesStandBesideTheCallsThatTheyFollowed() throws IOException {
    add(0, "malloc 1 200 took 900000000", 1_000_000);
    add(0, "rss 5000 0", 901_000_000);
    for (int sample = 1; sample <= 10_000; sample++) {
      add(0, "rss " + (sample == 777 ? 9000 : 100) + " 0", 901_000_000 + sample * 1000L);
    }
    RunResult run = TestRuns.run(Files.writeString(folder.resolve("t.trace"), lines), "");
    List<RecordedMemory.Sample> samples = run.recorded().samples();
    assertThat(samples).hasSizeBetween(100, 4096);
    assertThat(run.recorded().peakAnonymousBytes()).isEqualTo(9000);
    assertThat(samples.get(0).timeNs()).isBetween(1_000_000L, 2_000_000L);
    assertThat(samples.get(samples.size() - 1).timeNs()).isCloseTo(run.virtualNs(), within(1000L));
  }

  /** The first round faults its pages in, and the later ones are quick. */
  private void addTilesInTurn(long startNs) {
    long timeNs = startNs;
    for (int turn = 0; turn < 12; turn++) {
      add(1 + turn % 4, "malloc 1 " + 8 * MIB, timeNs);
      timeNs += turn < 4 ? 9_000_000 : 500_000;
      add(1 + turn % 4, "free 1", timeNs);
      timeNs += 10_000;
    }
  }

  private void add(int thread, String call, long timeNs) {
    lines.append(thread).append(' ').append(call).append(" @").append(timeNs).append('\n');
  }

  private Summary run(String settings) throws IOException {
    return TestRuns.run(Files.writeString(folder.resolve("t.trace"), lines), settings).summary();
  }
}
