package io.arenasim.cluster.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cluster.wire.Message.SpanProgress;
import io.arenasim.experiments.sampling.Progress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ActivityTest {
  private final List<String> lines = new ArrayList<>();
  private final Activity activity = new Activity(2, new NodeLog(lines::add, true));

  @Test
  void theJsonLogPairsEachRunsStartWithItsEnd() throws IOException {
    activity.begin("a \"name\"\n", "host:1").end(Activity.Outcome.FAILED, "why");

    assertThat(lines).hasSize(2).allMatch(line -> !line.contains("\n"));
    assertThat(JSON.std.mapFrom(lines.get(0)))
        .containsAllEntriesOf(
            Map.of("event", "run_started", "id", 1, "name", "a \"name\"\n", "launcher", "host:1"))
        .containsKey("time");
    assertThat(JSON.std.mapFrom(lines.get(1)))
        .containsAllEntriesOf(
            Map.of("event", "run_ended", "id", 1, "outcome", "failed", "reason", "why"));
  }

  @Test
  void countersKeepEndedRunsAndNeverFallWhenARunStartsAgain() {
    Activity.TrackedRun first = activity.begin("first", "host:1");
    first.advance(after(100));
    first.end(Activity.Outcome.FINISHED, null);
    Activity.TrackedRun second = activity.begin("second", "host:1");
    second.advance(after(50));
    second.advance(after(20));

    assertThat(activity.calls.sum()).isEqualTo(150);
    assertThat(activity.jobs()).singleElement().returns(20L, job -> job.progress().calls());
    second.advance(after(70));
    assertThat(activity.calls.sum()).isEqualTo(170);
    assertThat(activity.sumOverRunning(Progress::contended)).isEqualTo(7);
  }

  @Test
  void aRunAcrossNodesShowsOnEachButCountsOnOne() {
    activity.begin("part", "host:1");
    activity.onSpanProgress(new SpanProgress("host:2", after(900), true));
    activity.onSpanProgress(new SpanProgress("host:1", after(100), false));

    assertThat(activity.jobs()).singleElement().returns(100L, job -> job.progress().calls());
    assertThat(activity.calls.sum()).isZero();
  }

  private static Progress after(long calls) {
    return new Progress(calls, 1000, 30 * calls, 0, 2, calls, calls / 10, calls);
  }
}
