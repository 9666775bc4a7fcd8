package io.arenasim.host.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.host.NativeTool;
import io.arenasim.host.Tools;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class LoadTest {
  @BeforeAll
  static void needCompiler() {
    Tools.need(NativeTool.hasCompiler(), "a C compiler");
  }

  @Test
  void churnPausesAfterEachCall() {
    Load.Timing timing = Load.churn(1, 2, 2000, 64, 4096).pausing(20_000).sample().timing();
    assertThat(timing.pauseNs()).isGreaterThanOrEqualTo(20_000);
    assertThat(timing.apartNs()).isGreaterThan(1000 * 20_000);
  }

  @Test
  void waitsForXmallocsQueueAreNotCountedAsSleeps() {
    Readings run = Load.xmalloc(1, 2, 2_000_000, 64, 64).run("");
    // The queue fills or empties over 70 times, and no lock of malloc is ever contended.
    assertThat(run.get("sleeps")).isBetween(0.0, 30.0);
  }

  @Test
  void onlyXmallocsCallsAreCutToWholeBatches() {
    assertThat(Load.xmalloc(2, 4, 20_000, 64, 64).calls()).isEqualTo(19 * 4 * 256);
    assertThat(Load.xmalloc(2, 4, 20_000, 64, 64).withBlocks(4096).calls()).isEqualTo(4 * 4096);
    assertThat(Load.churn(2, 4, 20_000, 64, 64).withBlocks(4096).calls()).isEqualTo(20_000);
  }

  @Test
  void aLoadThatCannotRunFailsWithItsCause() {
    assertThatThrownBy(() -> Load.churn(1, 0, 10, 64, 64).sample()).hasMessageContaining("usage");
  }
}
