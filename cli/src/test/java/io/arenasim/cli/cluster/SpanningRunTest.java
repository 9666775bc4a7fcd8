package io.arenasim.cli.cluster;

import static io.arenasim.cli.Spawned.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import io.arenasim.cluster.launch.PlacedRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One run over real processes: the launcher, which is this JVM, and first one node, then two. */
class SpanningRunTest {
  private static final List<String> WORKLOADS =
      List.of(
          "churn --threads=4 --cores=4 --calls=400000",
          "churn --threads=4 --calls=600 --set=size=2K..4K --arena-policy=on-contention",
          "xmalloc --threads=4 --calls=600",
          "xmalloc --threads=4 --calls=600 --arena-policy=on-contention");

  @TempDir Path folder;
  private int runs;

  @Test
  @Tag("wide")
  void theResultIsTheSameOnOneTwoAndThreeNodesAndAfterOneIsLost() throws IOException {
    try (Spawned first = Spawned.node(folder)) {
      String join = " --placement=spread --join=" + first.address();
      assertSameAsOnOneNode(WORKLOADS.get(1), join, 2);
      try (Spawned second = Spawned.node(folder, "--join", first.address())) {
        second.address();
        for (String workload : WORKLOADS) {
          assertSameAsOnOneNode(workload, join, 3);
        }

        assertPartitionsMoveAndCoupledThreadsStay(" --join=" + first.address());

        String coupled = "xmalloc --threads=4 --calls=3000";
        int printed = second.output().length();
        CompletableFuture<Void> fault =
            CompletableFuture.runAsync(
                () -> {
                  await(
                      "the run to start",
                      () -> second.output().indexOf("started a run", printed) >= 0);
                  second.kill();
                });
        Invocation restarted = assertSameAsOnOneNode(coupled, join, 2);
        fault.join();
        assertThat(restarted.err()).contains(second.address() + "; starting the run again");
        assertThat(restarted.out()).contains("messages crossed the network", "arenasim sweep");
      }
    }
  }

  @Test
  void aTraceRunsAcrossLocalNodesWhichThenStop() throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("handover.trace"),
            "0 malloc 1 24\n1 malloc 2 5000\n1 free 1\n0 free 2\n");
    List<ProcessHandle> before = ProcessHandle.current().children().toList();

    assertSameAsOnOneNode(trace.toString(), " --local-nodes=1 --placement=spread", 2);

    assertThat(ProcessHandle.current().children()).isSubsetOf(before);
  }

  private void assertPartitionsMoveAndCoupledThreadsStay(String join) throws IOException {
    String sharing = "churn --threads=12 --cores=12 --set=size=2K..4K --calls=";
    Invocation parted = assertSameAsOnOneNode(sharing + "300k --set=arena_max=3", join, 3);
    assertThat(parted.err()).doesNotContain("one node");

    Invocation coupled = run(sharing + "50k --set=arena_max=1" + join, folder.resolve("coupled"));
    assertThat(coupled.err()).contains("this run stays on one node, as its threads are all linked");
    assertThat(coupled.out()).contains(": nothing");
  }

  private Invocation assertSameAsOnOneNode(String workload, String where, int nodes)
      throws IOException {
    Path alone = folder.resolve("alone-" + ++runs);
    Path spread = folder.resolve("spread-" + runs);
    run(workload, alone);
    Invocation spanning = run(workload + where + " --stream=" + spread + ".jsonl", spread);

    assertThat(spread.resolve("summary.json"))
        .hasSameTextualContentAs(alone.resolve("summary.json"));
    Map<?, ?> actors =
        (Map<?, ?>) JSON.std.mapFrom(spread.resolve(PlacedRun.FILE).toFile()).get("nodes");
    assertThat(actors.values())
        .hasSize(nodes)
        .allMatch(names -> names.toString().contains("thread-"));
    String metrics = Files.readString(spread.resolve("metrics.jsonl"));
    assertThat(metrics.lines()).allMatch(row -> row.contains("\"node\":\"127.0.0.1:"));
    assertThat(alone.resolve("metrics.jsonl"))
        .hasContent(metrics.replaceAll(",\"node\":\"[^\"]*\"", ""));
    // After a lost node the stream goes on where it was, and its earlier lines keep their nodes.
    String streamed = Files.readString(Path.of(spread + ".jsonl"));
    assertThat(streamed.lines()).allMatch(row -> row.contains("\"node\":\"127.0.0.1:"));
    assertThat(alone.resolve("metrics.jsonl"))
        .hasContent(streamed.replaceAll(",\"node\":\"[^\"]*\"", ""));
    return spanning;
  }

  private static Invocation run(String options, Path out) {
    Invocation run = Invocation.of((Object[]) ("run " + options + " --out=" + out).split(" "));
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }
}
