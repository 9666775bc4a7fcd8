package io.arenasim.experiments.span;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpanNoticesTest {
  private final List<String> lines = new ArrayList<>();
  private long nowNs;
  private final SpanNotices notices = new SpanNotices(lines::add, () -> nowNs);

  @Test
  void aRunThatWaitsForTheNetworkSoonSaysHowLongItWillTakeAndThenSeldom() {
    for (int second = 1; second <= 8; second++) {
      nowNs += 1_000_000_000;
      notices.onProgress(750L * second, 2_000_000, 3_000L * second);
    }

    assertThat(lines)
        .singleElement()
        .asString()
        .startsWith("warning:")
        .endsWith("750 calls a second; about 44 minutes left");
  }

  @Test
  void aRunThatSeldomUsesTheNetworkGetsNoWarning() {
    nowNs = 5_000_000_000L;
    notices.onProgress(50_000_000, 100_000_000, 3_000);

    assertThat(lines).isEmpty();
  }

  @Test
  void aRunSaysOnceWhyItStaysAndAgainIfItThenMoves() {
    notices.onKeptOnNode("its threads have just begun", false);
    notices.onKeptOnNode("it has a single thread", true);
    notices.explainStaying();
    notices.onMoved(3);

    assertThat(lines)
        .containsExactly(
            "this run stays on one node, as it has a single thread",
            "the run has parted after all: 3 partitions share the nodes");
  }
}
