package io.arenasim.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.jr.ob.JSON;
import com.github.luben.zstd.Zstd;
import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import io.arenasim.experiments.sweep.Build;
import io.arenasim.experiments.sweep.ContentHash;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sweeps on one real node, started as deploy/ starts it, whose temporary folder is unusable. */
class ClusterSweepTest {
  @TempDir static Path folder;
  private static Spawned node;

  @BeforeAll
  static void startNode() throws IOException {
    Path work =
        Files.createSymbolicLink(
            folder.resolve("work"), Files.createDirectory(folder.resolve("private")));
    node =
        Spawned.node(
            folder,
            List.of("-Djava.io.tmpdir=" + folder.resolve("missing")),
            "--config=../deploy/node.conf",
            "--metrics-port=0",
            "--work-dir",
            work);
  }

  @AfterAll
  static void stopNode() {
    node.close();
  }

  @Test
  void aTraceTravelsOnceAndItsResultsAreThoseOfALocalSweep() throws IOException {
    Path trace = folder.resolve("many pieces.trace");
    Invocation.of(
        "run", "churn", "--calls=40000", "--emit-trace", trace, "--out", folder.resolve("source"));
    assertThat(Files.size(trace)).isGreaterThan(512 * 1024);
    String byName = node.address().replace("127.0.0.1", "localhost");

    sweep(trace, "here");
    Invocation first = sweep(trace, "there", "--join", byName);
    Invocation second = sweep(trace, "again", "--join", byName);

    assertThat(List.of(first.status(), second.status())).as(first.err()).containsOnly(0);
    assertThat(node.output()).containsOnlyOnce("received trace " + ContentHash.of(trace));
    for (String file : List.of("results.csv", "runs/0002/summary.json", "runs/0002/run.conf")) {
      assertThat(folder.resolve("there/" + file))
          .hasSameBinaryContentAs(folder.resolve("here/" + file));
    }
    List<String> metrics = Files.readAllLines(folder.resolve("there/runs/0001/metrics.jsonl"));
    assertThat(metrics).isNotEmpty();
    for (String line : metrics) {
      assertThat(JSON.std.mapFrom(line)).containsEntry("node", node.address());
    }
  }

  @Test
  void aDamagedTraceIsNamedAsTheUserNamedIt() throws IOException {
    Path trace = Files.writeString(folder.resolve("bad.trace"), "0 malloc 1 24\n0 free 2\n");

    Invocation here = sweep(trace, "bad");
    Invocation there = sweep(trace, "bad", "--join", node.address());

    assertThat(there.status()).isEqualTo(2);
    assertThat(there.err().lines())
        .last()
        .asString()
        .contains("bad.trace:2")
        .isSubstringOf(here.err());
    assertThat(folder.resolve("bad")).doesNotExist();
    assertThat(node.output()).containsPattern("failed a run .*: bad, run 1 \\(arena_max=1\\): ");
    assertThat(metric("runs_failed_total")).isEqualTo(2);
  }

  @Test
  void aNodeReadsZstdAndItsWarningReachesTheUserOnce() throws IOException {
    Path log =
        Files.write(
            folder.resolve("late.mtrace.zst"),
            Zstd.compress(
                "= Start\n@ a:[0x1] - 0x5000\n@ a:[0x1] + 0x6000 0x18\n".getBytes(UTF_8)));

    Invocation there = sweep(log, "warned-there", "--join", node.address());

    assertThat(there.err()).containsOnlyOnce("warning: " + log + ": skipped 1 free");
  }

  @Test
  void aRunUnderWayShowsInStatusInTheMetricsAndInTheLog() throws Exception {
    String endless = "sweep churn --calls=1G --set=size=2K..4K --interval=1ms --vary=arena_max=1";
    Object[] words =
        (endless + " --join=" + node.address() + " --out=" + folder.resolve("endless")).split(" ");
    Thread launcher = new Thread(() -> Invocation.of(words));
    launcher.start();
    try {
      Spawned.await("contention", () -> metric("running_contended_acquisitions") > 0);
      assertMetricsOfABusyNode();
      assertStatusOfABusyNode();
    } finally {
      launcher.interrupt();
      launcher.join();
    }

    node.awaitOutput("cancelled a run");
    assertThat(node.output())
        .containsPattern("launcher (\\S+) joined[\\s\\S]*started a run for \\1: churn, run 1");
    assertThat(metric("runs_ended_total")).isEqualTo(metric("runs_started_total"));
    assertThat(metric("running_arenas")).isZero();
  }

  private static void assertMetricsOfABusyNode() throws IOException {
    assertThat(fetch("healthz")).isEqualTo("ok\n");
    assertThat(List.of(metric("lanes"), metric("runs_running"), metric("running_arenas")))
        .containsOnly(1.0);
    assertThat(
            List.of(
                metric("calls_per_second"), metric("calls_total"), metric("wait_seconds_total")))
        .allMatch(value -> value > 0);
    String text = fetch("metrics");
    assertThat(text.lines()).allMatch(line -> line.matches("(# (HELP|TYPE) )?arenasim_.*"));
    HostTools.need(HostTools.succeeds("promtool", "--version"), "promtool");
    ProcessBuilder check = new ProcessBuilder("promtool", "check", "metrics");
    try (Spawned promtool =
        new Spawned(
            folder,
            check.redirectInput(Files.writeString(folder.resolve("scraped"), text).toFile()))) {
      promtool.outputAfterExit(0);
    }
  }

  private static void assertStatusOfABusyNode() throws IOException {
    Invocation asked = Invocation.of("status", "--join", node.address(), "--json");
    assertThat(asked.status()).as(asked.err()).isZero();
    Map<?, ?> only = (Map<?, ?>) ((List<?>) JSON.std.mapFrom(asked.out()).get("nodes")).get(0);
    assertThat(
            List.of(only.get("address"), only.get("version"), only.get("lanes"), only.get("state")))
        .isEqualTo(List.of(node.address(), Build.version(), 1, "up"));
    Map<?, ?> job = (Map<?, ?>) ((List<?>) only.get("jobs")).get(0);
    assertThat(job.get("name")).isEqualTo("churn, run 1 (arena_max=1)");
    assertThat(((Number) job.get("progress")).doubleValue())
        .isCloseTo(((Number) job.get("calls")).doubleValue() / 1e9, within(1e-4));
    assertThat(((Number) job.get("calls")).longValue()).isPositive();
  }

  private static double metric(String name) {
    return Double.parseDouble(
        StringUtils.substringBetween(fetch("metrics"), "\narenasim_" + name + " ", "\n"));
  }

  private static String fetch(String page) {
    node.address();
    String port = StringUtils.substringBetween(node.output(), "http://127.0.0.1:", "/");
    return Uncheck.get(
        () -> IOUtils.toString(URI.create("http://127.0.0.1:" + port + "/" + page), UTF_8));
  }

  private static Invocation sweep(Path trace, String out, Object... more) {
    Stream<Object> words =
        Stream.of("sweep", trace, "--vary=arena_max=1,2", "--out", folder.resolve(out));
    return Invocation.of(Stream.concat(words, Stream.of(more)).toArray());
  }
}
