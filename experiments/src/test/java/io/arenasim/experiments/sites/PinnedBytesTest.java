package io.arenasim.experiments.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the definition of pinned bytes against simulations in which sites are left out. */
class PinnedBytesTest {
  private static final int SITES = 3;
  private static final int SCRATCH = SITES + 1;
  private static final long SLACK_BYTES = 64 << 10;

  /** A mapped block and a long pause make the last state the one that is described. */
  private static final String ENDING =
      "0 malloc 99999 3000000000 site 9 @1000000000\n0 stats @2000000000\n";

  @TempDir Path folder;

  /** An equal share is also a site's mean saving over all orders in which sites could move. */
  @ParameterizedTest
  @CsvSource({
    "1, 40, ''",
    "2, 40, ''",
    "3, 40, top_pad=1M",
    "4, 40, trim_threshold=3M",
    "5, 400, tcache_count=0 mxfast=0"
  })
  void aSiteIsChargedWhatLeavingItOutSaves(int seed, int scratchBlocks, String settings)
      throws IOException {
    List<String> calls = layers(new SplittableRandom(seed), scratchBlocks);
    SiteTable table = run(calls, 0, settings, folder.resolve("out")).sites();
    long[] rssWithout = new long[1 << SITES];
    for (int gone = 0; gone < rssWithout.length; gone++) {
      rssWithout[gone] = run(calls, gone, settings, null).end().rssBytes();
    }

    assertThat(table.atNs()).isGreaterThan(1_000_000_000);
    assertThat(table.total(SiteMeasure.PINNED))
        .isGreaterThan(4 << 20)
        .isCloseTo(rssWithout[0] - rssWithout[rssWithout.length - 1], within(SLACK_BYTES));
    for (int site = 1; site <= SITES; site++) {
      int bit = 1 << (site - 1);
      long sixSavings = 0;
      for (int earlier = 0; earlier < rssWithout.length; earlier++) {
        int orders = Integer.bitCount(earlier) == 1 ? 1 : 2;
        sixSavings += orders * (rssWithout[earlier] - rssWithout[earlier | bit]);
      }
      SiteFigures figures = figuresOf(table, "site " + site);
      assertThat(figures.pinnedBytes()).isCloseTo(sixSavings / 6, within(SLACK_BYTES));
      assertThat(figures.pinnedAloneBytes())
          .isCloseTo(rssWithout[0] - rssWithout[bit], within(SLACK_BYTES));
    }
  }

  @ParameterizedTest
  @CsvSource({"''", "tcache_count=0"})
  void aCachedChunkTakesItsShareAndThenMovingTheSiteSavesNothing(String settings)
      throws IOException {
    List<String> calls = overScratch("0 malloc 100 48 site 2", "0 malloc 101 48 site 1");
    calls.add("0 free 100");

    RunResult result = run(calls, 0, settings, folder.resolve("out"));

    List<Site> sites = result.sites().listed();
    assertThat(sites.get(0).frames()).containsExactly("site 1");
    assertThat(sites.get(1).frames().get(0)).contains("tcache and fastbins");
    assertThat(sites.get(0).figures().pinnedBytes())
        .isEqualTo(sites.get(1).figures().pinnedBytes())
        .isGreaterThan(2 << 20);
    assertThat(run(calls, 1, settings, null).end().rssBytes())
        .isCloseTo(result.end().rssBytes(), within(SLACK_BYTES));
    assertThat(result.summary().topSite()).contains("site 1", "alone gives back nothing");
  }

  @Test
  void whatMallocWouldKeepAnywayOrHasGivenBackIsNotPinned() throws IOException {
    List<String> calls = overScratch("0 malloc 100 48 site 1");
    List<String> trimmed = new ArrayList<>(calls);
    trimmed.add("0 trim 0");

    assertThat(pinnedBytes(calls, "")).isGreaterThan(4 << 20);
    assertThat(pinnedBytes(calls, "trim_threshold=64M")).isZero();
    assertThat(pinnedBytes(calls, "allocator=bump")).isZero();
    assertThat(pinnedBytes(trimmed, "")).isLessThan(SLACK_BYTES);
  }

  private long pinnedBytes(List<String> calls, String settings) throws IOException {
    return run(calls, 0, settings, Files.createTempDirectory(folder, "out"))
        .sites()
        .total(SiteMeasure.PINNED);
  }

  /** These blocks above 5 MB of scratch, which is then freed. */
  private static List<String> overScratch(String... blocks) {
    List<String> calls = new ArrayList<>();
    for (int id = 0; id < 50; id++) {
      calls.add("0 malloc " + id + " 100000 site " + SCRATCH);
    }
    calls.addAll(List.of(blocks));
    for (int id = 0; id < 50; id++) {
      calls.add("0 free " + id);
    }
    return calls;
  }

  /** Each of three threads lays scratch and small blocks in layers, and then frees the scratch. */
  private static List<String> layers(SplittableRandom random, int scratchBlocks) {
    List<String> calls = new ArrayList<>();
    int id = 0;
    for (int thread = 0; thread < 3; thread++) {
      List<String> frees = new ArrayList<>();
      for (int layer = 0; layer < 4; layer++) {
        for (int left = random.nextInt(scratchBlocks / 8, scratchBlocks); left > 0; left--) {
          calls.add(thread + " malloc " + ++id + " 100000 site " + SCRATCH);
          frees.add(thread + " free " + id);
        }
        calls.add(
            thread
                + " malloc "
                + ++id
                + " 48 site "
                + (layer < SITES ? 1 + (layer + thread) % SITES : random.nextInt(1, SITES + 1)));
      }
      calls.addAll(frees);
    }
    return calls;
  }

  /** {@code gone} has a bit for each site that is left out. */
  private RunResult run(List<String> calls, int gone, String settings, Path out)
      throws IOException {
    StringBuilder trace = new StringBuilder();
    long timeNs = 0;
    for (String call : calls) {
      String[] parts = call.split(" site ", -1);
      timeNs += 10_000;
      if (parts.length == 1 || (gone >> (Integer.parseInt(parts[1]) - 1) & 1) == 0) {
        trace.append(call).append(" @").append(timeNs).append('\n');
      }
    }
    Path file = Files.writeString(folder.resolve("t.trace"), trace + ENDING);
    return Runs.execute(TestRuns.SYSTEM, TestRuns.experiment(file, settings), out, RunWatcher.NONE);
  }

  private static SiteFigures figuresOf(SiteTable table, String name) {
    return table
        .all()
        .filter(site -> site.frames().get(0).equals(name))
        .findAny()
        .orElseThrow()
        .figures();
  }
}
