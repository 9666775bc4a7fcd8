package io.arenasim.workloads.generator;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Workload;
import io.arenasim.workloads.generator.FakeRun.Made;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PresetsTest {
  private static final Map<String, String[]> SMALL =
      Map.of(
          "larson", new String[] {"slots=20", "refills=50"},
          "xmalloc", new String[] {"batch=16", "backlog=2"},
          "threadtest", new String[] {"blocks=40"},
          "mstress", new String[] {"bursts=2"},
          "pool-ratchet", new String[] {"blocks=30"},
          "pinned-top", new String[] {"blocks=30"});

  static List<String> names() {
    return Presets.NAMES;
  }

  @ParameterizedTest
  @MethodSource("names")
  void makesExactlyItsCallsWhateverTheThreadsAndTheSchedule(String name) {
    for (int threads : new int[] {1, 2, 3, 17}) {
      for (int calls : new int[] {1, 2, 3, 5, 18, 19, 100, 777, 5003}) {
        FakeRun run = run(name, threads, calls, threads + calls);

        assertThat(run.calls.size() - run.calls(CallKind.EXIT).size()).isEqualTo(calls);
        assertThat(run.calls.get(0).thread()).isZero();
        for (int worker = 1; worker <= threads; worker++) {
          List<Made> made = run.callsOf(worker);
          assertThat(made.get(made.size() - 1).kind()).isEqualTo(CallKind.EXIT);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void holdsNoMoreBlocksInALongRun(String name) {
    assertThat(run(name, 4, 100_000, 1).ownersOfLive).hasSizeLessThan(5000);
  }

  @Test
  void aBudgetThatLeavesWorkersIdleGetsAWarningThatNamesTheMend() {
    assertThat(run("larson", 32, 100, 1).exchange.warnings())
        .containsExactly(
            "32 of 32 workers made no call, because main's own steps used up all 100;"
                + " raise --calls or lower --threads");
    assertThat(run("churn", 8, 6, 1).exchange.warnings())
        .singleElement()
        .asString()
        .startsWith("3 of 8 workers made no call");
    assertThat(run("larson", 32, 1000, 1).exchange.warnings()).isEmpty();
  }

  @Test
  void churnKeepsItsSlotsFullAndItsWorkersExitTogether() {
    FakeRun run = run("churn", 3, 1 + 3 * 1064, 1);

    assertThat(run.ownersOfLive).hasSize(1 + 3 * 64);
    assertThat(run.questions).isLessThanOrEqualTo(1 + 2 * 3);
    assertThat(run.calls.subList(1 + 3 * 1064, run.calls.size()))
        .isEqualTo(run.calls(CallKind.EXIT));
    assertThat(run.callsOf(2).stream().filter(call -> call.kind() == CallKind.MALLOC))
        .hasSize(564)
        .allMatch(call -> call.sizeBytes() >= 64 && call.sizeBytes() <= 127);
  }

  @Test
  void aThreadsSizesDependOnTheSeedAndItsNumberAlone() {
    List<Long> sizes = sizes(7, 1, 2);

    assertThat(sizes(7, 99, 2)).isEqualTo(sizes);
    assertThat(sizes(8, 1, 2)).isNotEqualTo(sizes).isNotEqualTo(sizes(7, 1, 3));
    assertThat(sizes(7, 1, 1)).isNotEqualTo(sizes);
  }

  @Test
  void onlyWorkersThatShareNothingPromiseToKeepToThemselves() {
    assertThat(Presets.NAMES)
        .filteredOn(name -> FakeRun.workload(Presets.read(name), 1).program(1).callsAlone() > 0)
        .containsExactly("churn", "threadtest", "glibc-bench", "pinned-top");
  }

  @Test
  void xmallocFreesOnlyOtherThreadsBlocks() {
    assertThat(run("xmalloc", 4, 5000, 1).calls(CallKind.FREE))
        .hasSizeGreaterThan(2000)
        .allMatch(free -> free.owner() <= 2 && free.thread() > 2);
  }

  @Test
  void larsonsWorkersFreeMainsBlocksAndHaveSuccessors() {
    FakeRun run = run("larson", 2, 41 + 2 * 450, 1);

    assertThat(run.calls(CallKind.FREE)).filteredOn(free -> free.owner() == 0).hasSize(40);
    assertThat(run.calls(CallKind.EXIT)).hasSize(2 * 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 1001, 1002})
  void cacheScratchLeavesEachWorkerOneBlock(int calls) {
    assertThat(run("cache-scratch", 3, calls, 1).ownersOfLive.values())
        .containsExactlyInAnyOrder(0, 1, 2, 3);
  }

  @Test
  void poolRatchetsRequestsNeverOverlap() {
    List<Made> calls = run("pool-ratchet", 5, 1 + 10 * 61, 1).calls;

    for (int request = 0; request < 10; request++) {
      assertThat(calls.subList(1 + request * 61, 62 + request * 61))
          .extracting(Made::thread)
          .containsOnly(calls.get(1 + request % 5 * 61).thread());
    }
  }

  private static List<Long> sizes(long seed, long schedule, int thread) {
    Workload churn = FakeRun.workload(Presets.read("churn"), seed, "calls=401");
    return new FakeRun(churn, schedule).callsOf(thread).stream().map(Made::sizeBytes).toList();
  }

  private static FakeRun run(String name, int threads, int calls, long schedule) {
    List<String> settings = new ArrayList<>(List.of(SMALL.getOrDefault(name, new String[0])));
    settings.addAll(List.of("threads=" + threads, "calls=" + calls));
    return new FakeRun(
        FakeRun.workload(Presets.read(name), 1, settings.toArray(String[]::new)), schedule);
  }
}
