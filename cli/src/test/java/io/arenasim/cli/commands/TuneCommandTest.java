package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuneCommandTest {
  private static final List<String> RATCHET =
      List.of("pool-ratchet", "--threads=4", "--calls=3000", "--set=blocks=100", "--set=size=40K");

  @TempDir Path folder;

  @Test
  void printsOneLineToPasteThatGivesThePredictedRun() throws IOException {
    Invocation tune = invoke("tune", "a");
    Map<String, Object> result = JSON.std.mapFrom(folder.resolve("a/tune.json").toFile());
    Invocation run = invoke("run", "b", "--json", "--tunables", result.get("tunables"));

    assertThat(tune.out())
        .contains("Cause: arenas", "uncalibrated profile")
        .contains("\nGLIBC_TUNABLES=glibc.malloc.arena_max=1\n")
        .contains("MALLOC_ARENA_MAX=1", "mallopt(M_ARENA_MAX, 1);")
        .endsWith("\narenasim trial --tunables glibc.malloc.arena_max=1 -- COMMAND\n");
    assertThat(result.get("predicted"))
        .isEqualTo(JSON.std.mapFrom(run.out()))
        .isEqualTo(JSON.std.mapFrom(folder.resolve("a/predicted/summary.json").toFile()));
    assertThat(result.get("baseline"))
        .isEqualTo(JSON.std.mapFrom(folder.resolve("a/baseline/summary.json").toFile()));
  }

  @Test
  void answersTheSameOnAnyNumberOfLanes() throws IOException {
    Map<String, Object> one = JSON.std.mapFrom(invoke("tune", "a", "--json", "--lanes=1").out());
    Map<String, Object> three = JSON.std.mapFrom(invoke("tune", "b", "--json", "--lanes=3").out());

    assertThat(one.remove("command")).isNotEqualTo(three.remove("command"));
    assertThat(one).containsKey("candidates").isEqualTo(three);
  }

  @Test
  void recommendsTrimmingWhenOnlyThatHelps() {
    Invocation tune =
        Invocation.of(
            "tune",
            "pinned-top",
            "--threads=1",
            "--calls=40000",
            "--set=blocks=1500",
            "--set=size=3K",
            "--out",
            folder);

    assertThat(tune.out())
        .contains("The best mend is to have a thread call malloc_trim(0) every")
        .doesNotContain("GLIBC_TUNABLES");
  }

  @Test
  void theLineKeepsTheTunablesOfOtherPartsOfGlibc() throws IOException {
    String given = "glibc.pthread.rseq=0:glibc.malloc.tcache_count=9:glibc.cpu.hwcaps=-AVX2,-ERMS";

    assertThat(invoke("tune", "a", "--tunables", given).out())
        .contains(
            "\nGLIBC_TUNABLES=glibc.malloc.arena_max=1:glibc.malloc.tcache_count=9:"
                + "glibc.pthread.rseq=0:glibc.cpu.hwcaps=-AVX2,-ERMS\n",
            "no variable sets tcache_count");
    assertThat(folder.resolve("a/baseline/run.conf")).content().contains("glibc.pthread.rseq=0");
  }

  @Test
  void advisesAgainstHugePagesThatTheProgramBarelyUses() throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("sparse.trace"),
            "0 malloc 1 8388608 unwritten\n0 touch 1 4194304 4096\n0 free 1 @1000000000\n");

    assertThat(Invocation.of("tune", trace, "--set=hugetlb=1", "--out", folder.resolve("a")).out())
        .contains("Cause: huge-pages", "\nGLIBC_TUNABLES=glibc.malloc.hugetlb=0\n");
    assertThat(Invocation.of("tune", trace, "--thp=always", "--out", folder.resolve("b")).out())
        .contains("Cause: huge-pages", "PR_SET_THP_DISABLE");
  }

  @Test
  void anOldGlibcGetsOnlyVariablesThatItReads() {
    assertThat(invoke("tune", "a", "--glibc=2.17").out())
        .contains("\nMALLOC_ARENA_MAX=1\n")
        .doesNotContain("GLIBC_TUNABLES", "tcache_count", "mxfast");
  }

  @Test
  void earlierResultsAreReplacedOnlyOnRequest() throws IOException {
    Path result = Files.writeString(folder.resolve("tune.json"), "earlier");

    assertThat(invoke("tune", ".").status()).isEqualTo(2);
    assertThat(result).hasContent("earlier");
    assertThat(invoke("tune", ".", "--force").status()).isZero();
    assertThat(result).content().contains("arena_max=1");
  }

  @ParameterizedTest
  @CsvSource({
    "--max-slowdown=-1, is not a percentage",
    "--goal=idle, typical",
    "--allocator=bump, only ptmalloc2"
  })
  void badInputLeavesNothingBehind(String option, String cause) {
    Invocation tune = invoke("tune", "a", option);

    assertThat(tune.status()).isEqualTo(2);
    assertThat(tune.err()).contains(cause).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  private Invocation invoke(String command, String out, Object... options) {
    List<Object> words = new ArrayList<>(List.of(command, "--out", folder.resolve(out)));
    words.addAll(RATCHET);
    words.addAll(List.of(options));
    return Invocation.of(words.toArray());
  }
}
