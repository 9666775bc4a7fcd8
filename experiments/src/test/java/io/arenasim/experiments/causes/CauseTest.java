package io.arenasim.experiments.causes;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each cause is named where its remedy works, and not where the heap merely looks alike. */
class CauseTest {
  private static final long MS = 1_000_000;
  private static final int MIB = 1 << 20;

  @TempDir Path folder;

  private final StringBuilder trace = new StringBuilder();
  private int lastId;
  private long nowNs;

  @ParameterizedTest
  @CsvSource({
    "pool-ratchet, calls=60k, arenas",
    "pinned-top, calls=100k, pinned-by-blocks",
    "threshold-creep, calls=100, mmap-threshold",
    "pool-ratchet, calls=30k threads=4 at-once=4, pinned-by-blocks",
    "churn, calls=20k, live"
  })
  void presets(String preset, String settings, String cause) {
    assertThat(TestRuns.run(preset, settings).summary().cause()).hasToString(cause);
  }

  @Test
  void wasteAfterANeededPeakIsDescribedWithItsOwnFigures() throws IOException {
    int first = allocate(0, 6, 100_000);
    pause(0, 2);
    int survivor = allocate(0, 1, 5000);
    free(0, first, 6, 1);
    pause(0, 7);
    free(0, survivor, 1, 1);

    Summary run = run("").summary();

    assertThat(run.cause()).isEqualTo(Cause.PINNED_BY_BLOCKS);
    assertThat(run.mainCause())
        .contains("needs its peak: RSS reaches 592.0 KiB with 590.8 KiB live")
        .containsPattern("For \\d+% of the run, RSS is about 592.0 KiB for 4.9 KiB live");
  }

  @Test
  void anArenaWhoseThreadIsGoneIsNamedWithThatThread() throws IOException {
    allocate(0, 1, 100);
    int shard = allocate(1, 2000, 2000);
    allocate(1, 1, 2000);
    free(1, shard, 2000, 1);
    trace.append("1 exit\n");
    pause(0, 100);
    allocate(0, 4000, 2000);
    pause(0, 100);

    Summary run = run("").summary();

    assertThat(run.cause()).isEqualTo(Cause.EXITED_THREAD);
    assertThat(run.mainCause()).contains("arena 1, whose thread 1 has exited");
    assertThat(run("arena_max=1").summary().peakRssBytes()).isLessThan(run.peakRssBytes() * 3 / 4);
  }

  @Test
  void aThreadThatExitsOnlyAsTheRunEndsIsNotToBlame() throws IOException {
    allocate(0, 1, 100);
    int rows = allocate(1, 2000, 2000);
    allocate(1, 1, 2000);
    pause(1, 100);
    free(1, rows, 2000, 1);
    trace.append("1 exit\n");

    assertThat(causes("")).startsWith(Cause.PINNED_BY_BLOCKS).doesNotContain(Cause.EXITED_THREAD);
  }

  @Test
  void threadsThatTookTurnsAreToBlameEvenOnceTheyAreGone() throws IOException {
    for (int thread = 1; thread <= 4; thread++) {
      pause(thread, 10);
      int rows = allocate(thread, 1000, 2000);
      allocate(thread, 1, 2000);
      free(thread, rows, 1000, 1);
    }
    for (int thread = 1; thread <= 4; thread++) {
      trace.append(thread + " exit\n");
    }
    pause(0, 1000);

    assertThat(causes("")).startsWith(Cause.ARENAS);
  }

  @Test
  void hugePagesThatTheProgramBarelyUses() throws IOException {
    for (int table = 0; table < 8; table++) {
      trace.append("0 malloc " + ++lastId + " " + 8 * MIB + " unwritten\n");
      trace.append("0 touch " + lastId + " " + 4 * MIB + " 4096\n");
    }
    pause(0, 100);

    assertThat(causes("hugetlb=1")).startsWith(Cause.HUGE_PAGES);
    assertThat(causes("")).containsExactly(Cause.LIVE);
    assertThat(run("").summary().mainCause()).contains("writes little of the 64.0 MiB");
  }

  @Test
  void memoryOutsideMallocComesFirstOnlyWhenItIsTheLargerPart() throws IOException {
    trace.append("0 outside " + 8 * MIB + "\n");
    burstAfterRaisingTheThreshold(256 << 10, 1);
    assertThat(causes("")).containsExactly(Cause.MMAP_THRESHOLD, Cause.NOT_MALLOC);

    trace.insert(trace.indexOf("\n"), "0");
    assertThat(causes("")).containsExactly(Cause.NOT_MALLOC, Cause.MMAP_THRESHOLD);
  }

  @ParameterizedTest
  @CsvSource({"48, ''", "48, tcache_count=0", "400, ''"})
  void cachedChunksHoldATopUpWhenNoBlockIsLeft(int bytes, String settings) throws IOException {
    int rows = allocate(0, 2000, 2000);
    free(0, allocate(0, 1, bytes), 1, 1);
    // A free that merges 64 KiB also empties the fastbins, so the last small one must come late.
    int last = allocate(0, 1, bytes);
    free(0, rows, 2000, 1);
    free(0, last, 1, 1);
    pause(0, 500);

    assertThat(causes(settings)).containsExactly(Cause.PINNED_BY_CACHES);
    assertThat(causes("tcache_count=0 mxfast=0")).containsExactly(Cause.LIVE);
  }

  @Test
  void aRisenThresholdIsBlamedOnlyForLargeBlocks() throws IOException {
    burstAfterRaisingTheThreshold(256 << 10, 1);
    assertThat(causes("")).containsExactly(Cause.MMAP_THRESHOLD);
    assertThat(run("").summary().typicalRssBytes()).isGreaterThan(10 * MIB);
    assertThat(run("mmap_threshold=131072").summary().typicalRssBytes()).isLessThan(MIB);

    trace.setLength(0);
    burstAfterRaisingTheThreshold(16 << 10, 16);
    assertThat(causes("")).containsExactly(Cause.PINNED_BY_BLOCKS);
  }

  @ParameterizedTest
  @CsvSource({"posix_memalign %d 64 %d, ALIGNMENT", "malloc %d %d, LIVE"})
  void alignedFramesCannotReuseTheirOwnHoles(String call, Cause cause) throws IOException {
    for (int frame = 0; frame < 40; frame++) {
      int id = ++lastId;
      trace.append("0 " + call.formatted(id, MIB) + "\n");
      allocate(0, 1, 40 + frame % 3 * 16);
      pause(0, 5);
      free(0, id, 1, 1);
    }
    allocate(0, 1, MIB);

    assertThat(causes("")).containsExactly(cause);
  }

  @Test
  void callocClearsInTheHeapWhatAMappingWouldLeaveUntouched() throws IOException {
    free(0, allocate(0, 1, 4 * MIB), 1, 1);
    int first = allocate(0, 8, MIB);
    allocate(0, 1, 2000);
    free(0, first, 8, 1);
    for (int table = 0; table < 8; table++) {
      trace.append("0 calloc " + ++lastId + " 1 " + MIB + " unwritten\n");
      trace.append("0 touch " + lastId + " 8192 1\n");
    }
    pause(0, 1000);

    assertThat(causes("")).containsExactly(Cause.MMAP_THRESHOLD);
    assertThat(run("").summary().mainCause()).contains("cleared by calloc");
    assertThat(run("mmap_threshold=131072").summary().typicalRssBytes()).isLessThan(MIB);
  }

  @Test
  void aSlowShutdownIsNoWaste() throws IOException {
    trace.append("0 rss 0 0\n");
    int first = allocate(0, 2000, 4000);
    pause(0, 100);
    for (int step = 0; step < 200; step++) {
      free(0, first + 10 * step, 10, 1);
      nowNs += MS / 4;
      pause(0, 0);
    }

    assertThat(causes("")).containsExactly(Cause.LIVE);
  }

  @Test
  void aTopThatIsNeverTrimmed() throws IOException {
    free(0, allocate(0, 1000, 4000), 1000, 1);
    pause(0, 100);

    assertThat(causes("trim_threshold=1G")).containsExactly(Cause.TOP);
    assertThat(causes("")).containsExactly(Cause.LIVE);
  }

  @Test
  void steadyGrowthSuggestsALeakAndAPlateauDoesNot() throws IOException {
    for (int request = 0; request < 100; request++) {
      allocate(0, 10, 4000);
      pause(0, 1);
    }
    Summary growing = run("").summary();
    pause(0, 50);
    Summary level = run("").summary();

    assertThat(growing.mainCause()).contains("suggests a leak");
    assertThat(growing.rssLevelledOff()).isFalse();
    assertThat(level.mainCause()).doesNotContain("leak");
    assertThat(level.rssLevelledOff()).isTrue();
  }

  @Test
  void typicalRssIsTheMedianOverTimeNotOverCalls() throws IOException {
    int big = allocate(0, 1, 8 * MIB);
    pause(0, 400);
    free(0, big, 1, 1);
    pause(0, 300);
    assertThat(run("").summary().typicalRssBytes()).isGreaterThan(8 * MIB);

    pause(0, 300);
    assertThat(run("").summary().typicalRssBytes()).isLessThan(MIB);
  }

  @Test
  void theProgramsOwnMalloptIsReportedAndCanBeChanged() throws IOException {
    trace.append("0 mallopt M_ARENA_MAX 4\n");
    for (int thread = 1; thread < 8; thread++) {
      allocate(thread, 1, 100);
    }

    assertThat(run("arena_max=1").summary())
        .returns(4L, Summary::arenas)
        .returns("glibc.malloc.arena_max=4", Summary::ownMallopt);
    assertThat(run("own-mallopt=arena_max=2").summary().arenas()).isEqualTo(2);
  }

  /** Groups of blocks with a survivor after each, freed and then left for a long time. */
  private void burstAfterRaisingTheThreshold(int bytes, int inGroup) {
    free(0, allocate(0, 1, MIB), 1, 1);
    int first = lastId + 1;
    for (int group = 0; group < 50; group++) {
      allocate(0, inGroup, bytes);
      allocate(0, 1, 2000);
    }
    for (int offset = 0; offset < inGroup; offset++) {
      free(0, first + offset, 50, inGroup + 1);
    }
    pause(0, 1000);
  }

  /** Returns the first of the blocks' IDs. */
  private int allocate(int thread, int count, int bytes) {
    for (int i = 0; i < count; i++) {
      trace.append(thread + " malloc " + ++lastId + " " + bytes + "\n");
    }
    return lastId - count + 1;
  }

  private void free(int thread, int firstId, int count, int stride) {
    for (int i = 0; i < count; i++) {
      trace.append(thread + " free " + (firstId + i * stride) + "\n");
    }
  }

  private void pause(int thread, long ms) {
    nowNs += ms * MS;
    trace.append(thread + " stats @" + nowNs + "\n");
  }

  private List<Cause> causes(String settings) throws IOException {
    return run(settings).memory().diagnosis().reasons().stream()
        .map(Diagnosis.Reason::cause)
        .toList();
  }

  private RunResult run(String settings) throws IOException {
    return TestRuns.run(Files.writeString(folder.resolve("case.trace"), trace), settings);
  }
}
