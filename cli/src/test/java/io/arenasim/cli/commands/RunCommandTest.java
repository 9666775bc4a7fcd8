package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import com.typesafe.config.ConfigFactory;
import io.arenasim.cli.Invocation;
import io.arenasim.host.NativeTool;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.machine.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  @TempDir Path folder;

  @Test
  void printsASummaryAndWritesItsFiles() {
    Invocation run =
        Invocation.of("run", "churn", "--calls", "5000", "--threads", "3", "--out", folder);
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .startsWith("churn: 5,000 calls by 4 threads on 2 cores")
        .contains("Arenas        4", "Cause: live");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "summary.json", "run.conf", "metrics.jsonl", "details.json", "report.html");
  }

  @Test
  void runConfRepeatsTheRun() throws IOException {
    Invocation first =
        Invocation.of(
            "run",
            "larson",
            "--calls",
            "30000",
            "--seed",
            "9",
            "--tunables",
            "MALLOC_ARENA_MAX=2",
            "--json",
            "--out",
            folder.resolve("a"));
    Invocation again =
        Invocation.of("run", folder.resolve("a/run.conf"), "--json", "--out", folder.resolve("b"));
    assertThat(again.out())
        .isEqualTo(first.out())
        .isEqualTo(Files.readString(folder.resolve("a/summary.json")));
    assertThat(JSON.std.mapFrom(first.out())).containsEntry("format", 1).containsEntry("arenas", 2);
    assertThat(folder.resolve("b/metrics.jsonl"))
        .hasSameBinaryContentAs(folder.resolve("a/metrics.jsonl"));
  }

  @Test
  void earlierResultsAreReplacedOnlyWhenAsked() throws IOException {
    Path summary = Files.writeString(folder.resolve("summary.json"), "mine");
    Invocation refused = Invocation.of("run", "churn", "--calls", "100", "--out", folder);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("--force").hasLineCount(1);
    assertThat(summary).hasContent("mine");
    assertThat(Invocation.of("run", "churn", "--calls", "100", "--out", folder, "--force").status())
        .isZero();
    assertThat(summary).content().contains("digest");
  }

  @Test
  void theEmittedTraceMayGoIntoTheNewFolderAndEndsWithStats() throws IOException {
    Path trace = folder.resolve("new/er/calls.trace");
    Invocation run =
        Invocation.of(
            "run",
            "churn",
            "--calls",
            "500",
            "--json",
            "--out",
            trace.getParent(),
            "--emit-trace",
            trace);
    assertThat(run.err()).isEmpty();
    assertThat(trace).content().endsWith("0 stats\n");
    assertThat(Invocation.of("replay", trace).out())
        .endsWith(" rss=" + JSON.std.mapFrom(run.out()).get("final_rss_bytes") + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "run chrun, churn",
    "run churn --thread 2, --threads",
    "run churn --threads 0, out of range",
    "run churn --tunables glibc.malloc.arena_mx=1, arena_max",
    "run missing.trace, missing.trace",
    "replay missing.trace, missing.trace: no such file",
    "rnu churn, run"
  })
  void badInputGetsOneLineAndStatusTwo(String words, String cause) {
    Invocation run = Invocation.of((Object[]) words.split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(cause);
  }

  @Test
  void aFaultLateInATraceLeavesNoPartOfTheListing() throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("t.trace"), "0 malloc 1 8\n0 free 1\n".repeat(20_000) + "0 free 1\n");
    Invocation replay = Invocation.of("replay", trace);
    assertThat(replay.out()).isEmpty();
    assertThat(replay.err()).startsWith("arenasim: " + trace + ":40001: free of ID 1");
  }

  @Test
  @Tag("wide")
  void calibrateWritesAProfileThatRunsAccept() {
    assumeTrue(NativeTool.hasCompiler() || System.getenv("CI") != null, "needs a C compiler");
    Path profile = folder.resolve("host.conf");
    assertThat(Invocation.of("calibrate", "--force", "-o", profile).status()).isZero();
    assertThat(Machine.of(ConfigFactory.parseFile(profile.toFile())).entries())
        .containsEntry("cores", (long) RealGlibc.cores())
        .isNotEqualTo(Machine.shipped().entries());
    assertThat(
            Invocation.of("run", "churn", "--calls", "100", "--machine", profile, "--out", folder)
                .status())
        .isZero();
  }
}
