package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Browser;
import io.arenasim.cli.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports in a real browser. */
class ReportPageTest {
  private static final String HOSTILE = "<!--<script>'&amp;\"$(x)<img src=x onerror=alert(1)>";

  /** Presses every switch, and hovers over a grid of points on every chart. */
  private static final String TOUCH_EVERYTHING =
      """
      document.querySelectorAll('.switch button').forEach((button) => button.click());
      for (const box of document.querySelectorAll('.chart')) {
        for (let x = 0.2; x < 1; x += 0.3) for (let y = 0.3; y < 1; y += 0.25) {
          const at = { zrX: x * box.clientWidth, zrY: y * box.clientHeight };
          echarts.getInstanceByDom(box).getZr().handler.dispatch('mousemove', at);
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void theRatchetsFirstScreenSaysWhyAndWhatMendsIt() throws Exception {
    succeed("run", "pool-ratchet", "--calls", "100k", "--out", folder);

    Browser page =
        open(
            """
            const bottom = document.querySelector('.setting').getBoundingClientRect().bottom;
            if (bottom > 600) console.error('the advice is below the first screen');
            """);

    assertThat(page.text())
        .containsSubsequence(
            "RSS peaks at", "13 arenas", "memory (MiB)", "GLIBC_TUNABLES=glibc.malloc.arena_max=1")
        .contains("arenasim run " + folder + "/run.conf");
    assertThat(page.drawnCharts())
        .containsExactly(
            "RSS by cause, against live bytes",
            "Request sizes",
            "Arenas over time",
            "Hold percentiles",
            "Lock holds by arena and time",
            "Which threads used which arenas",
            "allocations",
            "calls",
            "Page faults over time",
            "System calls over time",
            "Each heap\u2019s pages");
  }

  @Test
  void manyArenasShareRows() throws Exception {
    succeed("run", "churn", "--threads=600", "--cores=64", "--calls=100k", "--out", folder);

    assertThat(open("").text()).contains("0\u20137", "to see all 512");
  }

  @Test
  void aTraceWithNoCallsAndAHostileNameStillReads() throws Exception {
    Path trace = Files.writeString(folder.resolve(HOSTILE + ".trace"), "0 stats\n");
    succeed("run", trace, "--out", folder);

    Browser page = open("");

    assertThat(page.dom()).doesNotContain("<img");
    assertThat(page.text()).contains("&lt;!--&lt;script&gt;'&amp;amp;\"$(x)", "No heap was ever");
  }

  @Test
  void aSweepShowsArenasAppearingUnderContentionAndSorts() throws Exception {
    succeed(
        "sweep",
        "churn",
        "--set=size=2K..4K",
        "--cores=8",
        "--calls=40k",
        "--seeds=2",
        "--vary=threads=1,6",
        "--vary=arena-policy=per-thread,on-contention",
        "--out",
        folder);

    Browser page =
        open(
            "[...document.querySelectorAll('th')].find((th) => th.innerText === 'Arenas').click();");

    assertThat(page.drawnCharts())
        .startsWith("Peak RSS by threads")
        .contains("Peak RSS by arena-policy", "Arenas over time", "Memory against time");
    assertThat(page.text()).doesNotContainPattern("arena count goes from \\d+\\.");
    List<String> rows =
        Pattern.compile("<td class=\"text\">(\\d+)</td><td class=\"text\">([\\w-]+)")
            .matcher(page.dom())
            .results()
            .map(row -> row.group(1) + " " + row.group(2))
            .toList();
    assertThat(rows)
        .containsExactly("1 on-contention", "1 per-thread", "6 on-contention", "6 per-thread");
  }

  @Test
  void aSweepLeadsWithTheKeyThatMattersAndDrawsNoEmptyChart() throws Exception {
    succeed(
        "sweep",
        "churn",
        "--calls=4000",
        "--vary=seed=1..2",
        "--vary=threads=1..3",
        "--out",
        folder);

    Browser page = open("");

    assertThat(page.dom())
        .containsPattern("<h1>[^<]* at threads=1 to [^<]* at threads=3, with seed=");
    assertThat(page.drawnCharts())
        .startsWith("Peak RSS by threads")
        .noneMatch(title -> title.startsWith("Lock wait"));
    assertThat(page.text()).contains("The same in every run", "Lock wait: 0");
  }

  @Test
  void aTuningShowsItsLine() throws Exception {
    Invocation tune =
        succeed(
            "tune",
            "pool-ratchet",
            "--threads=4",
            "--calls=4000",
            "--set=blocks=400",
            "--out",
            folder);

    Browser page = open("");

    String line =
        tune.out().lines().filter(it -> it.startsWith("GLIBC_")).findFirst().orElseThrow();
    assertThat(page.text()).contains("Tuning cuts peak RSS", line);
    assertThat(page.drawnCharts()).contains("RSS over time", "Memory against time");
  }

  @Test
  void aComparisonNamesTheLeanestRunAndQuotesItsFolder() throws Exception {
    Path lean = folder.resolve(HOSTILE);
    Path fat = folder.resolve("fat");
    succeed("run", "pool-ratchet", "--calls=30k", "--set=arena_max=1", "--out", lean);
    succeed("run", "pool-ratchet", "--calls=30k", "--out", fat);
    succeed("report", fat, lean, "--out", folder);

    Browser page = open("");

    assertThat(page.dom()).doesNotContain("<img");
    assertThat(page.text())
        .contains("onerror=alert(1)&gt;\u201d needs the least memory", "arena_max=1")
        .contains("arenasim run '" + folder + "/&lt;!--&lt;script&gt;'\\''&amp;amp;");
  }

  @Test
  void aRequestToAnyAddressWouldBeRefusedAndSeen() throws Exception {
    succeed("run", "churn", "--calls=100", "--out", folder);

    Browser page = Browser.open(folder.resolve("report.html"), "new Image().src = 'absent.png';");

    assertThat(page.console()).singleElement().asString().contains("Content Security Policy");
  }

  private Browser open(String script) throws Exception {
    Browser page = Browser.open(folder.resolve("report.html"), script + TOUCH_EVERYTHING);
    assertThat(page.console()).isEmpty();
    assertThat(page.dom()).doesNotContain("NaN", "undefined", "Infinity");
    return page;
  }

  private static Invocation succeed(Object... args) {
    Invocation invocation = Invocation.of(args);
    assertThat(invocation.status()).as(invocation.err()).isZero();
    return invocation;
  }
}
