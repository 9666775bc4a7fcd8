package io.arenasim.experiments.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.threads.ThreadStats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContentionTest {
  private static final String BUSY = "size=2048..4095 calls=100000 ";

  @TempDir Path folder;

  @Test
  void theSameSeedGivesTheSameDigestAndAnotherSeedAnother() {
    String digest = TestRuns.run("churn", "calls=20000 seed=5").summary().digest();
    assertThat(TestRuns.run("churn", "calls=20000 seed=5").summary())
        .returns(digest, Summary::digest);
    assertThat(TestRuns.run("churn", "calls=20000 seed=6").summary())
        .doesNotReturn(digest, Summary::digest);
  }

  @ParameterizedTest
  @CsvSource({"4,2,5", "40,2,16", "40,1,9", "40,8,41"})
  void eachThreadGetsAnArenaUpToTheLimit(int threads, int cores, long arenas) {
    assertThat(TestRuns.run("churn", "calls=5000 threads=" + threads + " cores=" + cores).summary())
        .returns(arenas, Summary::arenas);
  }

  @Test
  void theLimitComesFromTheHostsCoresAndTheSpeedFromTheQuota() {
    RunResult container = TestRuns.run("churn", "calls=2M threads=40 cores=2 host-cores=64");
    RunResult host = TestRuns.run("churn", "calls=2M threads=40 cores=64");
    assertThat(container.end().census().arenas()).isEqualTo(41);
    assertThat(container.virtualNs()).isGreaterThan(3 * host.virtualNs());
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void threadsThatRarelyCallShareAFewArenas(int seed) {
    String rare = "size=2K..4K calls=5k threads=48 cores=48 arena-policy=on-contention pause=50ms";
    assertThat(TestRuns.run("churn", rare + " seed=" + seed).end().census().arenas())
        .isBetween(1, 8);
  }

  /**
   * In these, a thread sleeps on the lock before it has heard that others want its core. About one
   * seed in a hundred does that, so a change of costs needs new seeds.
   */
  @ParameterizedTest
  @CsvSource({
    "churn, cores=4 threads=6 size=512..1058 slots=16 seed=91",
    "churn, cores=2 threads=6 size=256..560 slots=128 seed=368",
    "xmalloc, cores=2 threads=4 size=64..146 batch=16 seed=19"
  })
  void aSleeperNeverKeepsItsWakerFromACore(String preset, String settings) {
    assertThat(TestRuns.run(preset, "calls=40000 arena_max=1 " + settings).summary())
        .returns(40_000L, Summary::calls);
  }

  @Test
  void busyThreadsCreateArenasUntilNoneIsBusy() throws IOException {
    Experiment experiment =
        TestRuns.experiment("churn", BUSY + "threads=6 cores=6 arena-policy=on-contention");
    assertThat(Runs.execute(TestRuns.SYSTEM, experiment, folder, RunWatcher.NONE).summary())
        .returns(6L, Summary::arenas);
    for (Map<String, Object> created : TestRuns.metrics(folder, "arena_created").subList(1, 6)) {
      assertThat(created).containsEntry("reason", "contention");
      assertThat((List<?>) created.get("busy")).hasSize((Integer) created.get("arena"));
    }
  }

  @Test
  void metricsStaySmallWithManyArenasAndLoseNoTotal() throws IOException {
    Experiment experiment =
        TestRuns.experiment("churn", "size=2K..4K calls=40k threads=400 cores=400 arena_max=300");
    Summary summary = Runs.execute(TestRuns.SYSTEM, experiment, folder, RunWatcher.NONE).summary();
    List<Map<String, Object>> rows = TestRuns.metrics(folder, "arena");
    assertThat(rows).hasSizeLessThan(32 * TestRuns.metrics(folder, "process").size() + 300);
    assertThat(sumOf(rows, "acquisitions")).isEqualTo(summary.locks().acquisitions());
    assertThat(sumOf(rows, "hold_ns")).isEqualTo(summary.locks().holdNs());
    assertThat(
            sumOf(rows.stream().filter(row -> row.get("arena").equals(0)).toList(), "interval_ns"))
        .isEqualTo(summary.virtualNs());
  }

  @Test
  void sleepsAndFailedTriesAreCountedInTheSummaryAndTheMetrics() throws IOException {
    Experiment experiment =
        TestRuns.experiment(
            "churn", BUSY + "calls=20k threads=6 cores=6 arena-policy=on-contention arena_max=2");
    Summary summary = Runs.execute(TestRuns.SYSTEM, experiment, folder, RunWatcher.NONE).summary();
    List<Map<String, Object>> rows = TestRuns.metrics(folder, "arena");
    assertThat(sumOf(rows, "futex_sleeps")).isPositive().isEqualTo(summary.futexSleeps());
    assertThat(sumOf(rows, "lock_tries_failed")).isPositive().isEqualTo(summary.lockTriesFailed());
  }

  @Test
  void aSummaryCarriesItsProfilesError() throws IOException {
    Path profile = Files.writeString(folder.resolve("host.conf"), "time-error-percent = 17\n");
    assertThat(TestRuns.run("churn", "calls=100 machine=" + profile).summary().timeErrorPercent())
        .isEqualTo(17);
    assertThat(TestRuns.run("churn", "calls=100").summary().timeErrorPercent()).isZero();
  }

  private static long sumOf(List<Map<String, Object>> rows, String key) {
    return rows.stream().mapToLong(row -> ((Number) row.get(key)).longValue()).sum();
  }

  @Test
  void arenaMaxAlsoLimitsThemUnderContention() {
    RunResult result =
        TestRuns.run("churn", BUSY + "threads=6 cores=6 arena-policy=on-contention arena_max=2");
    assertThat(result.end().census().arenas()).isEqualTo(2);
    assertThat(result.locks().contended()).isPositive();
    assertThat(result.end().census().moves()).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"on-contention,1", "per-thread,17"})
  void threadsThatNeverOverlapNeedNoArenas(String policy, long arenas) throws IOException {
    StringBuilder trace = new StringBuilder();
    for (int call = 0; call < 17 * 50; call++) {
      trace.append(
          call / 50 + " malloc " + call + " 3000 @" + (call / 50 * 1_000_000 + call) + "\n");
    }
    Path file = Files.writeString(folder.resolve("turns.trace"), trace);
    assertThat(TestRuns.run(file, "cores=16 arena-policy=" + policy).summary())
        .returns(arenas, Summary::arenas);
  }

  @Test
  void oneArenaMakesThreadsWaitForEachOther() {
    RunResult apart = TestRuns.run("churn", BUSY + "threads=2");
    RunResult together = TestRuns.run("churn", BUSY + "threads=2 arena_max=1");
    assertThat(apart.locks().contended()).isZero();
    assertThat(together.virtualNs()).isGreaterThan(2 * apart.virtualNs());
    assertThat(together.threads().get(1).waitedFor())
        .extracting(ThreadStats.WaitedFor::holder)
        .containsExactly(2);
    assertThat(together.arenaLocks().get(0).holds().p50Ns())
        .isGreaterThan(apart.arenaLocks().get(1).holds().p50Ns());
  }

  @Test
  void aHolderThatLosesItsOnlyCoreBlocksTheOthers() {
    RunResult result =
        TestRuns.run("churn", "size=2048..4095 calls=1000000 threads=2 cores=1 arena_max=1");
    assertThat(result.locks().contended()).isBetween(1L, 100L);
  }

  /** The producers hold their locks nearly all the time, and the queue has room for 75 MiB. */
  @ParameterizedTest
  @CsvSource({"1", "2", "3", "4", "5", "6", "7"})
  void consumersAreNotStarvedByProducersThatGrowTheirHeaps(int seed) {
    String load = "threads=4 cores=2 batch=256 size=2048..4095 calls=40000 seed=" + seed;
    assertThat(TestRuns.run("xmalloc", load).summary().peakLiveBytes()).isLessThan(25L << 20);
  }

  /** As real ones do: a woken thread waits for its own core, and nobody wakes the next. */
  @Test
  void aCrowdThatGrowsOneHeapMostlyRunsOneAtATime() {
    String crowd = "threads=16 cores=2 size=4000..9000 calls=500k arena_max=1";
    RunResult crowded = TestRuns.run("churn", crowd);
    RunResult pair = TestRuns.run("churn", crowd + " threads=2");
    assertThat(crowded.virtualNs()).isLessThan(pair.virtualNs() * 2 / 3);
  }

  @Test
  void aTickCutsShortEvenThreadsThatNeedLessThanASlice() throws IOException {
    Path profile = Files.writeString(folder.resolve("host.conf"), "time-slice-ns = 600us\n");
    RunResult result =
        TestRuns.run("churn", BUSY + "threads=20 cores=1 arena_max=1 machine=" + profile);
    assertThat(result.virtualNs() / 20).isLessThan(550_000);
    assertThat(result.locks().contended()).isGreaterThan(3);
  }

  @Test
  void aFreeLocksTheChunksOwnArenaUnlessItIsForAFastbin() throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("t.trace"),
            "0 malloc 1 24\n0 malloc 2 5000\n1 malloc 3 8\n1 free 1\n1 free 2\n");
    ThreadStats.ArenaUse[] uses = TestRuns.run(trace, "tcache_count=0").threads().get(1).arenas();
    assertThat(uses)
        .extracting(use -> use.arena() + ":" + use.acquisitions())
        .containsExactly("0:1", "1:2");
  }

  @Test
  void cacheScratchLeavesNeighboursOnOneLine() {
    assertThat(TestRuns.run("cache-scratch", "calls=10000 threads=4").sharedLineBlocks())
        .isPositive();
    assertThat(TestRuns.run("churn", "calls=10000 threads=4").sharedLineBlocks()).isZero();
  }

  @Test
  void aBackgroundTrimGivesBackWhatASurvivorPins() {
    long keptBytes = TestRuns.run("pinned-top", "").end().rssBytes();
    assertThat(TestRuns.run("pinned-top", "trim-every=1ms").end().rssBytes())
        .isLessThan(keptBytes / 2);
  }
}
