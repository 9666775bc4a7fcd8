package io.arenasim.experiments.tune;

import static io.arenasim.arenas.settings.Tunable.ARENA_MAX;
import static io.arenasim.arenas.settings.Tunable.MMAP_THRESHOLD;
import static io.arenasim.arenas.settings.Tunable.MXFAST;
import static io.arenasim.arenas.settings.Tunable.TCACHE_COUNT;
import static io.arenasim.arenas.settings.Tunable.TOP_PAD;
import static io.arenasim.arenas.settings.Tunable.TRIM_THRESHOLD;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.results.Summary;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search on made-up workloads of 16 arenas, whose best settings are known. */
class TunableSearchTest {
  private static final long MIB = 1 << 20;

  private ToLongFunction<Changes> peakMib = changes -> 100;
  private ToLongFunction<Changes> typicalMib = changes -> peakMib.applyAsLong(changes);
  private ToLongFunction<Changes> timeNs = changes -> 1000;
  private ToLongFunction<Changes> failedCalls = changes -> 0;

  private Predicate<Changes> fails = changes -> false;
  private Goal goal = Goal.BALANCED;
  private TunableSearch search;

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

    assertThat(search(2)).isEqualTo(Changes.NONE);
    assertThat(search.candidates()).hasSize(3);
  }

  @Test
  void memorySavedByFailingAllocationsIsNoSaving() {
    peakMib = changes -> has(changes, TCACHE_COUNT, 0) ? 10 : 100;
    failedCalls = changes -> has(changes, TCACHE_COUNT, 0) ? 1 : 0;

    assertThat(search(2)).isEqualTo(Changes.NONE);
  }

  @Test
  void aFewPercentAreNotWorthARiskOfSlowdown() {
    peakMib = changes -> has(changes, TOP_PAD, 0) ? 94 : 100;
    assertThat(search(2)).isEqualTo(Changes.of(TOP_PAD, 0));

    timeNs = changes -> has(changes, TOP_PAD, 0) ? 1015 : 1000;
    assertThat(search(2)).isEqualTo(Changes.NONE);
  }

  @ParameterizedTest
  @CsvSource({"PEAK, 0", "TYPICAL, 1", "BALANCED, 1"})
  void onlyAGoalThatSeesIdleMemoryMendsIt(Goal goal, int settings) {
    this.goal = goal;
    typicalMib = changes -> changes.values().containsKey(MMAP_THRESHOLD) ? 1 : 100;

    assertThat(search(2).size()).isEqualTo(settings);
  }

  @Test
  void lowersTheThresholdForAsLongAsThatGains() {
    peakMib =
        changes -> Math.max(8, changes.values().getOrDefault(MMAP_THRESHOLD, 128L << 10) >> 10);

    assertThat(search(2)).isEqualTo(Changes.of(MMAP_THRESHOLD, 8 << 10));
  }

  @Test
  void aCandidateThatCannotBeSimulatedIsLeftOut() {
    peakMib = changes -> has(changes, MXFAST, 0) ? 10 : 100;
    fails = changes -> changes.values().containsKey(ARENA_MAX) || changes.trimEveryNs() > 0;
    timeNs = changes -> 1_000_000_000;

    assertThat(search(2)).isEqualTo(Changes.of(MXFAST, 0));
    assertThat(search.findTrim(search.candidates().get(0))).isEmpty();
  }

  @Test
  void aTrimThatIsTooDearIsMadeRarer() {
    typicalMib = changes -> changes.trimEveryNs() > 0 ? 5 : 100;
    timeNs = changes -> changes.trimEveryNs() == 100_000_000 ? 3_300_000_000L : 3_000_000_000L;

    assertThat(search(2)).isEqualTo(Changes.NONE);
    assertThat(search.findTrim(search.candidates().get(0)).orElseThrow().changes())
        .isEqualTo(Changes.NONE.trimmingEvery(500_000_000));
  }

  @Test
  void theFrontKeepsARowThatIsBetterOnlyWhenIdle() {
    goal = Goal.PEAK;
    peakMib = changes -> 10 * arenas(changes);
    typicalMib = changes -> has(changes, MXFAST, 0) ? 1 : 10;
    timeNs = changes -> has(changes, MXFAST, 0) ? 1100 : 1000;

    assertThat(search(2)).isEqualTo(Changes.of(ARENA_MAX, 1));
    assertThat(Front.of(search.candidates(), List.of()))
        .extracting(candidate -> candidate.summary().typicalRssBytes() / MIB)
        .containsExactly(10L, 1L);
  }

  private Changes search(double maxSlowdownPercent) {
    Preference preference = new Preference(goal, maxSlowdownPercent);
    Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
    Pricing pricing = new Pricing(Pricing.Source.GIVEN_PROFILE, setup.machine(), 4096, 0, 0, 1);
    Function<Changes, Candidate> judge =
        changes -> preference.judge(changes, summary(changes), summary(Changes.NONE), pricing);
    search =
        new TunableSearch(
            judge.apply(Changes.NONE),
            batch -> batch.stream().filter(fails.negate()).map(judge).toList(),
            preference,
            setup.glibc()::has);
    return search.findSettings(Moves.first(setup, Tunables.DEFAULTS, 16)).changes();
  }

  private Summary summary(Changes changes) {
    return Summaries.of(
        Map.of(
            "arenas",
            arenas(changes),
            "peakNeededBytes",
            MIB,
            "typicalNeededBytes",
            MIB,
            "peakRssBytes",
            peakMib.applyAsLong(changes) * MIB,
            "typicalRssBytes",
            typicalMib.applyAsLong(changes) * MIB,
            "virtualNs",
            timeNs.applyAsLong(changes),
            "failedCalls",
            failedCalls.applyAsLong(changes)));
  }

  private static long arenas(Changes changes) {
    return changes.values().getOrDefault(ARENA_MAX, 16L);
  }

  private static boolean has(Changes changes, Tunable tunable, long value) {
    return changes.values().getOrDefault(tunable, -1L) == value;
  }
}
