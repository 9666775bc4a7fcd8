package io.arenasim.experiments.tune;

import static io.arenasim.arenas.settings.Tunable.ARENA_MAX;
import static io.arenasim.arenas.settings.Tunable.MMAP_THRESHOLD;
import static io.arenasim.arenas.settings.Tunable.MXFAST;
import static io.arenasim.arenas.settings.Tunable.TCACHE_COUNT;
import static io.arenasim.arenas.settings.Tunable.TOP_PAD;
import static io.arenasim.arenas.settings.Tunable.TRIM_THRESHOLD;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.results.RssParts;
import io.arenasim.experiments.results.Summary;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search on made-up workloads of 16 arenas, whose best settings are known. */
class TunableSearchTest {
  private static final long MIB = 1 << 20;

  private ToLongFunction<Changes> peakMib = changes -> 100;
  private ToLongFunction<Changes> timeNs = changes -> 1000;
  private ToLongFunction<Changes> failedCalls = changes -> 0;

  @Test
  void aNegligibleGainIsWorthNoSetting() {
    peakMib = changes -> changes.values().containsKey(TOP_PAD) ? 99 : 100;

    assertThat(search(2)).isEqualTo(Changes.NONE);
  }

  @ParameterizedTest
  @CsvSource({"0, 13", "2, 11", "7, 6", "10, 3", "1000, 1"})
  void findsTheLowestArenaLimitThatIsFastEnough(double maxSlowdownPercent, long limit) {
    peakMib = changes -> 10 * arenas(changes);
    timeNs = changes -> 1000 + 10 * Math.max(0, 13 - arenas(changes));

    assertThat(search(maxSlowdownPercent)).isEqualTo(Changes.of(ARENA_MAX, limit));
  }

  @Test
  void addsUpSeparateGains() {
    peakMib = changes -> arenas(changes) + (has(changes, MMAP_THRESHOLD, 16 << 10) ? 10 : 50);

    assertThat(search(2)).isEqualTo(Changes.of(ARENA_MAX, 1).and(MMAP_THRESHOLD, 16 << 10));
  }

  @Test
  void findsSettingsThatOnlyWorkTogether() {
    peakMib = changes -> has(changes, MXFAST, 0) && has(changes, TOP_PAD, 0) ? 10 : 100;

    assertThat(search(2)).isEqualTo(Changes.of(MXFAST, 0).and(TOP_PAD, 0));
  }

  @Test
  void buysBackTheTimeThatASavingCosts() {
    peakMib = changes -> 10 * arenas(changes);
    timeNs =
        changes -> arenas(changes) < 16 && !has(changes, TRIM_THRESHOLD, 64 * MIB) ? 1500 : 1000;

    assertThat(search(2)).isEqualTo(Changes.of(ARENA_MAX, 1).and(TRIM_THRESHOLD, 64 * MIB));
  }

  @Test
  void softensASavingThatIsTooSlow() {
    peakMib = changes -> 30 + 10 * changes.values().getOrDefault(TCACHE_COUNT, 7L);
    timeNs = changes -> has(changes, TCACHE_COUNT, 0) ? 1500 : 1000;

    assertThat(search(2)).isEqualTo(Changes.of(TCACHE_COUNT, 2));
  }

  @Test
  void stopsAtOnceWhenAllMemoryIsLive() {
    peakMib = changes -> 1;
    TunableSearch search = new TunableSearch(batch -> batch.stream().map(this::trial).toList(), 2);

    assertThat(search.run()).isEqualTo(Changes.NONE);
    assertThat(search.trials()).hasSize(2);
  }

  @Test
  void memorySavedByFailingAllocationsIsNoSaving() {
    peakMib = changes -> has(changes, TCACHE_COUNT, 0) ? 10 : 100;
    failedCalls = changes -> has(changes, TCACHE_COUNT, 0) ? 1 : 0;

    assertThat(search(2)).isEqualTo(Changes.NONE);
  }

  private Changes search(double maxSlowdownPercent) {
    return new TunableSearch(batch -> batch.stream().map(this::trial).toList(), maxSlowdownPercent)
        .run();
  }

  private Candidate trial(Changes changes) {
    return new Candidate(
        new Tunables(changes.values()),
        new Summary(
            1,
            0,
            "",
            timeNs.applyAsLong(changes),
            arenas(changes),
            LockCounters.Totals.ZERO,
            0,
            MIB,
            MIB,
            peakMib.applyAsLong(changes) * MIB,
            MIB,
            new RssParts(0, 0, 0, 0, 0, 0, 0),
            peakMib.applyAsLong(changes) * MIB,
            0,
            MIB,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            failedCalls.applyAsLong(changes),
            0,
            "completed",
            "",
            ""));
  }

  private static long arenas(Changes changes) {
    return changes.values().getOrDefault(ARENA_MAX, 16L);
  }

  private static boolean has(Changes changes, Tunable tunable, long value) {
    return changes.values().getOrDefault(tunable, -1L) == value;
  }
}
