package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replay makes one call at a time, so no call ever finds a lock held. */
class SerialOrderTest {
  @TempDir Path folder;

  @Test
  void newThreadsShareTheArenasInTurnHoweverOftenHoldsStall() throws IOException {
    StringBuilder text = new StringBuilder("0 malloc 0 8\n");
    for (int thread = 1; thread <= 40; thread++) {
      text.append(thread + " malloc " + thread + " 8\n");
    }
    Path trace = Files.writeString(folder.resolve("t.trace"), text);

    String listing = listingWithStallsEvery("20ns", trace);

    assertThat(listing.lines().filter(line -> line.contains("arena1"))).hasSize(20);
    assertThat(listing).isEqualTo(listingWithStallsEvery("1s", trace));
  }

  private String listingWithStallsEvery(String gap, Path trace) throws IOException {
    Path profile = Files.writeString(folder.resolve("host.conf"), "hold-stall-gap-ns = " + gap);
    return Oracle.listing(
        trace, TestRuns.experiment(trace, "arena_max=2 machine=" + profile).setup());
  }
}
