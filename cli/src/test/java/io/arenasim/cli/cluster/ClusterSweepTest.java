package io.arenasim.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import io.arenasim.experiments.sweep.ContentHash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sweeps on one real node, started as deploy/ starts it. */
class ClusterSweepTest {
  @TempDir static Path folder;
  private static Spawned node;

  @BeforeAll
  static void startNode() throws IOException {
    node =
        Spawned.node(folder, "--config=../deploy/node.conf", "--work-dir", folder.resolve("work"));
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
  }

  @Test
  void aNodesWarningAboutATraceReachesTheUserOnce() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("late.mtrace"),
            "= Start\n@ a:[0x1] - 0x5000\n@ a:[0x1] + 0x6000 0x18\n");

    Invocation there = sweep(log, "warned-there", "--join", node.address());

    assertThat(there.err()).containsOnlyOnce("warning: " + log + ": skipped 1 free");
  }

  private static Invocation sweep(Path trace, String out, Object... more) {
    Stream<Object> words =
        Stream.of("sweep", trace, "--vary=arena_max=1,2", "--out", folder.resolve(out));
    return Invocation.of(Stream.concat(words, Stream.of(more)).toArray());
  }
}
