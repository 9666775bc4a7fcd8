package io.arenasim.cli.cluster;

import static io.arenasim.cli.Spawned.await;
import static io.arenasim.cli.Spawned.textOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes on loopback, and what befalls them. */
class ClusterFaultTest {
  private static final int RUNS = 24;

  @TempDir Path folder;

  @Test
  @Tag("wide")
  void aSweepOutlivesNodesThatAreKilledFrozenAndCutOff() throws IOException {
    Path cut = folder.resolve("cut");
    Path out = folder.resolve("faulty");
    String launcher = "127.0.0.1:" + freePort();
    try (Spawned severed = Spawned.node(folder, TcpRelay.cutWhile(cut));
        Spawned frozen = Spawned.node(folder, "--join", severed.address());
        Spawned killed = Spawned.node(folder, "--join", severed.address())) {
      List<String> doomed = List.of(severed.address(), frozen.address(), killed.address());
      try (Spawned sweep =
          Spawned.command(
              folder, sweep(out, "--join", severed.address(), "--port", launcher.split(":")[1]))) {
        Stream.of(severed, frozen, killed).forEach(node -> node.awaitOutput("started a run"));
        await("a run to finish", () -> Files.exists(out.resolve("nodes.csv")));
        Files.createFile(cut);
        frozen.signal("STOP");
        killed.kill();
        try (Spawned latecomer = Spawned.node(folder, "--join", launcher)) {
          assertThat(sweep.exitStatus()).as(sweep.output()).isZero();
          assertThat(out.resolve("nodes.csv")).content().contains(latecomer.address());
        }
        doomed.forEach(node -> assertThat(sweep.output()).contains("lost node " + node));
      }
      // A node that thaws before its seed has removed it is kept, and has no need to rejoin.
      severed.awaitOutput("node " + frozen.address() + " was lost");
      Files.delete(cut);
      frozen.signal("CONT");

      assertThat(Invocation.of(sweep(folder.resolve("calm"))).status()).isZero();
      assertThat(out.resolve("results.csv"))
          .hasSameBinaryContentAs(folder.resolve("calm/results.csv"));
      assertThat(Files.readAllLines(out.resolve("nodes.csv"))).hasSize(1 + RUNS);
      frozen.awaitWhileAlive("the thawed node to rejoin", () -> frozen.timesReady() > 1);
    }
  }

  @Test
  @Tag("wide")
  void aLauncherFindsItsOnlyNodeAgainAfterARestart() throws IOException {
    Path out = folder.resolve("restarted");
    try (Spawned node = Spawned.node(folder);
        Spawned sweep = Spawned.command(folder, sweep(out, "--join", node.address()))) {
      await("a run to finish", () -> Files.exists(out.resolve("nodes.csv")));
      node.signal("TERM");
      node.exitStatus();

      try (Spawned successor = Spawned.successorOf(node, folder)) {
        assertThat(sweep.exitStatus()).as(sweep.output()).isZero();
        assertThat(successor.output()).contains("finished a run");
      }
    }
    assertThat(Files.readAllLines(out.resolve("nodes.csv"))).hasSize(1 + RUNS);
  }

  @Test
  void aKilledLauncherLeavesNoNodeBehindAndItsSweepResumes() throws IOException {
    Path out = folder.resolve("killed");
    List<ProcessHandle> nodes;
    try (Spawned sweep = Spawned.command(folder, sweep(out, "--local-nodes", 2))) {
      await("a run to finish", () -> textOf(out.resolve("nodes.csv")).lines().count() > 2);
      nodes = sweep.children();
    }
    assertThat(nodes).hasSize(2);
    await("the nodes to end", () -> nodes.stream().allMatch(ClusterFaultTest::hasEnded));
    String before = textOf(out.resolve("nodes.csv"));

    Invocation resumed = Invocation.of(sweep(out));

    assertThat(resumed.err()).contains("resuming");
    assertThat(Files.readAllLines(out.resolve("results.csv"))).hasSize(1 + RUNS);
    String after = textOf(out.resolve("nodes.csv"));
    assertThat(after).startsWith(before).contains(",local,");
    assertThat(after.lines().map(line -> line.split(",")[0])).doesNotHaveDuplicates();
  }

  /** An orphan stays listed until someone reaps it, but then it has no command. */
  private static boolean hasEnded(ProcessHandle process) {
    return !process.isAlive() || process.info().command().isEmpty();
  }

  private static Object[] sweep(Path out, Object... more) {
    Stream<Object> words =
        Stream.of(
            "sweep",
            "churn",
            "--calls=500k",
            "--vary=threads=1,2,3",
            "--seeds=" + RUNS / 3,
            "--out",
            out);
    return Stream.concat(words, Stream.of(more)).toArray();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
