package io.arenasim.workloads.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.generator.FakeRun.Made;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepsTest {
  @Test
  void aLifetimeCountsLaterAllocations() {
    List<Made> calls = alone(8, "{ allocate = forever, size = 8, lifetime = 2 }").callsOf(1);

    assertThat(letters(calls)).isEqualTo("mmmfmfmfe");
    assertThat(calls.get(3).address()).isEqualTo(calls.get(0).address());
    assertThat(calls.get(5).address()).isEqualTo(calls.get(1).address());
  }

  @Test
  void freesTheOldestFirstEvenAsThePileGrows() {
    FakeRun run = alone(800, "{ allocate = 5, size = 8 }, { free = 3 }");

    assertThat(run.calls(CallKind.FREE).stream().map(Made::address).toList())
        .isEqualTo(run.calls(CallKind.MALLOC).stream().map(Made::address).toList().subList(1, 301));
  }

  @Test
  void freesAShareOfOnePileFromItsNewestEnd() {
    String steps =
        """
        { allocate = 4, size = 8 }, { allocate = 1, size = 8, pile = other }
        { free = 50%, order = newest }, { trim = 0 }""";
    List<Made> calls = alone(8, steps).callsOf(1);

    assertThat(letters(calls)).isEqualTo("mmmmmffte");
    assertThat(calls.get(5).address()).isEqualTo(calls.get(3).address());
  }

  @Test
  void phasesTakeTheirShareOfTheCalls() {
    String steps =
        """
        { repeat = 20%, steps = [{ allocate = 1, size = 8, call = calloc }] }
        { repeat = 80%, steps = [{ resize = 1, size = 99 }] }""";

    assertThat(letters(alone(9, steps).callsOf(1))).isEqualTo("ccrrrrrrre");
  }

  @Test
  void pausesComputeBetweenCallsAndSleepsLeaveTheCore() {
    FakeRun run = alone(10, "{ allocate = 2, size = 8, pause = 1us }, { sleep = 2ms }");

    assertThat(run.workNs).isBetween(9_001L, 9_000L * 65 / 64);
    assertThat(run.sleepNs).isBetween(8_000_001L, 8_000_000L * 65 / 64);
  }

  @Test
  void churnMakesTheSameCallsOnItsFastPathAsOffIt() {
    String steps =
        "{ churn = 1..30, slots = 5, size = [90%% 1..99, 10%% 2T], pause = %s }, { free = 1 }";

    assertThat(alone(2000, steps.formatted("none")).calls)
        .isEqualTo(alone(2000, steps.formatted("1ns")).calls);
  }

  @Test
  void failedAllocationsAreNeverFreed() {
    FakeRun run = alone(999, "{ churn = 50, slots = 4, size = [50% 8, 50% 2T] }, { free = all }");

    assertThat(run.calls(CallKind.FREE)).hasSizeBetween(250, 400);
  }

  @Test
  void groupsGetTheirFixedThreadsAndThenTheirShares() {
    FakeRun run =
        FakeRun.of(
            """
            threads = 10, calls = 5000
            groups.a { threads = 2, steps = [{ allocate = 1, size = 1 }] }
            groups.b { share = 3, steps = [{ allocate = 1, size = 2 }] }
            groups.c { steps = [{ allocate = 1, size = 3 }] }""");

    assertThat(IntStream.rangeClosed(1, 10).mapToObj(id -> run.callsOf(id).get(0).sizeBytes()))
        .containsExactly(1L, 1L, 2L, 2L, 2L, 2L, 2L, 2L, 3L, 3L);
  }

  @Test
  void aFullQueueHoldsItsSendersBack() {
    FakeRun run =
        FakeRun.of(
            """
            threads = 2, calls = 20000
            groups.fast.steps = [{ allocate = 10, size = 8 }, { send = q, limit = 3 }]
            groups.slow.steps = [{ receive = q }, { resize = 100, size = 9 }, { free = all }]""");

    assertThat(run.ownersOfLive).hasSizeBetween(30, 51);
  }

  @Test
  void aReceiveWakesASenderWhoseLimitLeavesItRoom() {
    SharedState.Queue queue = new SharedState.Queue();
    List<Integer> woken = new ArrayList<>();
    long[] batch = {};
    IntStream.range(0, 3).forEach(sent -> queue.send(1, batch, 3, woken::add));
    assertThat(queue.send(2, batch, 1, woken::add)).isFalse();
    assertThat(queue.send(1, batch, 3, woken::add)).isFalse();

    queue.receive(3, woken::add);
    queue.receive(3, woken::add);
    assertThat(woken).containsExactly(1);
    queue.receive(3, woken::add);
    assertThat(woken).containsExactly(1, 2);
  }

  @Test
  void nobodyPassesAMeetingUntilAllHaveCome() {
    FakeRun run =
        FakeRun.of("threads = 3, calls = 61, workers = [{ allocate = 1, size = 8 }, { meet = m }]");

    for (int round = 0; round < 20; round++) {
      assertThat(run.calls(CallKind.MALLOC).subList(1 + round * 3, 4 + round * 3))
          .extracting(Made::thread)
          .containsExactlyInAnyOrder(1, 2, 3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          { alocate = 1, size = 8 }               | 2: unknown key 'alocate'; did you mean 'allocate'?
          { churn = 1, size = 8, slot = 1 }       | 2: unknown key 'slot'; did you mean 'slots'?
          { allocate = 1 }                        | 2: workers: 'size' is missing
          { allocate = 1, free = 1 }              | 2: workers: each of [allocate, free] needs a step
          { allocate = 1, size = 9..8 }           | 2: size: '9..8' must start at its lower end
          { allocate = 1, size = [60% 8, 50% 9] } | 2: size: the shares add up to 110%, not 100%
          { allocate = 1, size = lg 1..9 }        | 2: size: unknown distribution 'lg'; did you mean 'log'?
          { allocate = 1, size = 8, align = 24 }  | 2: align: 24 is not a power of two
          { allocate = 1, size = ${sise} }        | 2: size: unknown parameter 'sise'
          { receive = jobs }                      | 2: receive: no step sends to the queue 'jobs'
          { sleep = 1ms }                         | 2: workers: these steps go round without making a call
          { receive = q }, { send = q }           | ` the steps deadlock`
          """)
  void aFaultyStepIsNamedByItsLine(String steps, String message) {
    assertThatThrownBy(() -> alone(10, steps))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("test.conf:" + message);
  }

  private static FakeRun alone(int calls, String steps) {
    return FakeRun.of("threads = 1, calls = " + (calls + 1) + "\nworkers = [" + steps + "]");
  }

  private static String letters(List<Made> calls) {
    return calls.stream()
        .map(call -> call.kind().toString().substring(0, 1))
        .collect(Collectors.joining());
  }
}
