package io.arenasim.experiments.sites;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.run.TestRuns;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTableTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"xmalloc, ''", "mstress, ''", "larson, ''", "churn, size=2K..4K arena_max=1"})
  void theSitesAddUpToTheRun(String preset, String settings) {
    RunResult result = run(preset, "threads=4 calls=30000 " + settings);
    SiteTable table = result.sites();

    assertThat(table.total(SiteMeasure.LIVE))
        .isEqualTo(result.memory().moment().snapshot().liveBytes())
        .isPositive();
    assertThat(table.total(SiteMeasure.NEVER_FREED)).isEqualTo(result.end().liveBytes());
    assertThat(table.total(SiteMeasure.LOCK_WAIT))
        .isEqualTo(
            result.threads().stream().mapToLong(thread -> thread.locks().totals().waitNs()).sum());
    assertThat(table.total(SiteMeasure.CALLS))
        .isEqualTo(table.requestSizes().stream().mapToLong(SizeClass::calls).sum())
        .isEqualTo(
            result.threads().stream()
                .flatMapToLong(thread -> Arrays.stream(thread.served()))
                .sum());
  }

  @Test
  void aWorkloadsStepsAreItsSites() {
    RunResult result = run("pinned-top", "blocks=2000 calls=60000");

    Site top = result.sites().listed().get(0);
    assertThat(top.frames()).containsExactly("step 2: allocate", "workers");
    assertThat(top.figures().liveBytes()).isEqualTo(2 * 64);
    assertThat(top.figures().pinnedBytes()).isBetween(10L << 20, 12L << 20);
  }

  @Test
  void withNoStacksBlocksAreGroupedByThreadAndSize() throws IOException {
    RunResult result =
        runTrace("0 malloc 1 40\n0 malloc 2 48\n1 calloc 3 6 8\n1 malloc 4 5000\n0 free 3\n");

    assertThat(folded(result, SiteMeasure.CALLS).lines())
        .containsExactlyInAnyOrder(
            "thread 0;blocks of 40 to 48 B 2",
            "thread 1;blocks of 48 B 1",
            "thread 1;blocks of 5,000 B 1");
    assertThat(result.sites().requestSizes())
        .hasSize(8)
        .startsWith(new SizeClass(32, 63, 3))
        .endsWith(new SizeClass(4096, 8191, 1));
    assertThat(result.summary().topSite())
        .contains("holds the most is thread 1, with 4.9 KiB in 1 block");
  }

  @Test
  void detailsListTheLeadersAndFoldedStacksListAll() throws IOException {
    int sites = SiteTable.LISTED_PER_MEASURE + 50;
    String trace =
        IntStream.rangeClosed(1, sites)
            .mapToObj(
                n ->
                    "0 malloc %d %d site %d\n# arenasim-site: %d 0 f;%d\n".formatted(n, n, n, n, n))
            .collect(Collectors.joining());

    RunResult result = runTrace(trace);

    List<Site> listed = result.sites().listed();
    assertThat(listed).hasSize(SiteTable.LISTED_PER_MEASURE + 1);
    assertThat(listed.get(listed.size() - 1).frames()).containsExactly("[50 other sites]");
    assertThat(listed.stream().mapToLong(site -> site.figures().calls()).sum()).isEqualTo(sites);
    assertThat(folded(result, SiteMeasure.NEVER_FREED).lines()).hasSize(sites).contains("f,7 7");
  }

  @Test
  void sitesThatOnlyMoveTogetherAreNamedByTheirCommonCaller() throws IOException {
    String trace =
        """
        0 malloc 1 1000000 @1 site 1
        0 malloc 2 48 @2 site 3
        0 malloc 3 20 @3 site 4
        0 free 1 @4
        0 stats @1000000000
        # arenasim-site: 2 0 open (a.c:1)
        # arenasim-site: 3 2 make_head (a.c:2)
        # arenasim-site: 4 2 make_name (a.c:3)
        """;

    RunResult result =
        run(Files.writeString(folder.resolve("t.trace"), trace), "mmap_max=0 top_pad=0");

    assertThat(result.summary().topSite())
        .contains("is make_name (a.c:3) in open (a.c:1)", "Together, 2 sites under open pin 97");
  }

  @Test
  void theSentenceSkipsCodeThatOnlyAllocatesForItsCaller() {
    List<String> frames =
        List.of(
            "operator new(unsigned long) (libstdc++.so.6+0x1)",
            "void std::vector<>::grow<>() (vector.h:1)",
            "xmalloc (x.c:1)",
            "Cache::put(int) (c.cc:6)",
            "main (c.cc:9)",
            "_start");

    assertThat(TopSite.nameOf(new Site(frames, SiteFigures.ZERO)))
        .isEqualTo("Cache::put(int) (c.cc:6) in main (c.cc:9)");
  }

  private static String folded(RunResult result, SiteMeasure measure) throws IOException {
    StringWriter text = new StringWriter();
    FoldedStacks.write(result.sites(), measure, text);
    return text.toString();
  }

  private RunResult runTrace(String trace) throws IOException {
    return run(Files.writeString(folder.resolve("t.trace"), trace), "");
  }

  private RunResult run(Object workload, String settings) {
    return Runs.execute(
        TestRuns.SYSTEM,
        TestRuns.experiment(workload, settings),
        folder.resolve("out"),
        RunWatcher.NONE);
  }
}
