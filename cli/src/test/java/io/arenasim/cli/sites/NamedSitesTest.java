package io.arenasim.cli.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.arenasim.cli.Browser;
import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.results.RunDetails;
import io.arenasim.experiments.sites.Site;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.host.symbols.Symbolizer;
import io.arenasim.host.trial.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamedSitesTest {
  private static final Path EXAMPLE = Path.of("../docs/examples/survivors.c");

  @TempDir Path folder;

  @Test
  @Tag("wide")
  void theSmallSurvivorComesFirstAndMovingItSavesWhatWasPredicted() throws Exception {
    Path program = compile(Files.readString(EXAMPLE), "-O2", "-g", "-pthread");
    succeed("record", "--stacks", "-o", folder.resolve("r.rec"), program);

    String summary =
        succeed(
            "run",
            folder.resolve("r.rec"),
            "--out",
            folder.resolve("out"),
            "--folded",
            folder.resolve("folded"));

    Site top = sites().get(0);
    assertThat(top.frames().get(0)).startsWith("remember (");
    assertThat(top.figures().liveBytes()).isEqualTo(4 * 48);
    assertThat(sites().get(1).frames().get(0)).startsWith("load_catalogue (");
    assertThat(summary).contains("pins the most is remember (");
    assertThat(Files.readString(folder.resolve("folded")))
        .containsPattern(";serve \\S+;remember \\S+ " + top.figures().pinnedBytes() + "\n");
    assertThat(typicalRssBytes(program, "plain") - typicalRssBytes(program, "mended"))
        .isCloseTo(top.figures().pinnedBytes(), withinPercentage(10));
  }

  @Test
  void theAddressesInAnMtraceLogGetNamesUnlessTheProgramWasRebuilt() throws Exception {
    String source =
        """
        #include <mcheck.h>
        #include <stdlib.h>
        static void keep(void) { malloc(5000); }
        int main(void) { mtrace(); keep(); muntrace(); }
        """;
    Path program = compile(source, "-g", "-w", "-no-pie");
    Path log = folder.resolve("log");
    ProcessBuilder traced = new ProcessBuilder(program.toString());
    traced.environment().put("LD_PRELOAD", "libc_malloc_debug.so.0");
    traced.environment().put("MALLOC_TRACE", log.toString());
    Subprocess.run(traced);

    succeed("run", log, "--out", folder.resolve("out"));
    assertThat(sites().get(0).frames()).containsExactly("keep (<stdin>:3)");

    program.toFile().setLastModified(log.toFile().lastModified() + 1000);
    assertThat(succeed("convert", "--stacks", log)).contains("arenasim-site: 1 0 app+0x");
    assertThat(succeed("convert", log)).doesNotContain("site");
  }

  @Test
  @Tag("wide")
  void theFlameGraphSwitchesAndZoomsAndKeepsNamesAsText() throws Exception {
    String name = "<img src=x onerror=alert(1)>{a|b}</script>";
    Path trace =
        Files.writeString(
            folder.resolve("t.trace"),
            """
            0 malloc 1 4000 site 2
            0 malloc 2 3000 site 3
            # arenasim-site: 1 0 outer
            # arenasim-site: 2 1 %s
            # arenasim-site: 3 1 sibling
            """
                .formatted(name));
    succeed("run", trace, "--out", folder.resolve("out"));

    Browser page =
        Browser.open(
            folder.resolve("out/report.html"),
            """
            const flames = document.querySelector('.flames');
            for (const button of flames.parentElement.querySelectorAll('button')) {
              button.click();
              console.log(`${button.innerText}: ${flames.textContent}`);
            }
            flames.parentElement.querySelectorAll('button')[1].click();
            const drawn = echarts.getInstanceByDom(flames.firstChild).getZr();
            for (const type of ['mousedown', 'mouseup', 'click']) drawn.handler.dispatch(type, { zrX: 50, zrY: 50 });
            console.log(`zoomed: ${flames.textContent}|`);
            """);

    assertThat(page.console()).hasSize(6);
    assertThat(String.join("\n", page.console()))
        .containsSubsequence(
            "Pinned: No live block",
            "Live: allouter" + name + "sibling",
            "Never freed: all",
            "Calls: all",
            "Lock wait: No call",
            "zoomed: allouter" + name + "|");
    assertThat(page.dom()).doesNotContain("<img");
    assertThat(page.drawnCharts()).contains("Request sizes");
  }

  @Test
  void foldedStacksReplaceNoFileUnaskedAndTakeAMeasure() throws Exception {
    Path file = Files.writeString(folder.resolve("folded"), "precious");
    Path trace = Files.writeString(folder.resolve("t.trace"), "0 malloc 1 24\n0 malloc 2 24\n");
    Path out = folder.resolve("out");

    assertThat(Invocation.of("run", trace, "--out", out, "--folded", file).err())
        .contains("exists already");
    assertThat(out).doesNotExist();
    succeed("run", trace, "--out", out, "--folded", file, "--folded-by", "calls", "--force");
    assertThat(file).hasContent("thread 0;blocks of 24 B 2");
    assertThat(Invocation.of("run", trace, "--out", out, "--folded", file, "--force").err())
        .contains("counts 'live' instead");
    assertThat(file).hasContent("thread 0;blocks of 24 B 48");
  }

  private Path compile(String source, String... flags) throws Exception {
    HostTools.need(NativeTool.hasCompiler() && Symbolizer.isAvailable(), "cc and binutils");
    return HostTools.compile(source, folder.resolve("app"), flags);
  }

  private List<Site> sites() {
    return JsonInput.read(folder.resolve("out/details.json"), RunDetails.class).sites();
  }

  /** The program idles after its work, so it ends as it stays. */
  private static long typicalRssBytes(Path program, String mode) throws Exception {
    Trial trial = new Trial(List.of(program.toString(), mode), List.of(), warning -> {});
    return trial.run(1, 0, step -> {}).get(0).runs().get(0).typicalRssBytes();
  }

  private static String succeed(Object... words) {
    Invocation invocation = Invocation.of(words);
    assertThat(invocation.status()).as(invocation.err()).isZero();
    return invocation.out();
  }
}
