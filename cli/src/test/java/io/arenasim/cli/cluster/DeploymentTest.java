package io.arenasim.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.arenasim.cli.HostTools;
import io.arenasim.cli.Installation;
import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import io.arenasim.cli.cluster.TestHosts.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster on separate hosts, set up with the names, files and variables of docs/deploy.md. */
@Tag("wide")
class DeploymentTest {
  private static final String FOUNDER = "arenasim-0.arenasim";
  private static final String JOIN = " --join " + FOUNDER + ":2551 --tls certs/launcher";
  private static final String SWEEP =
      "sweep churn --calls 300k --vary threads=1,2,3 --seeds 6 --out ";
  private static final Path DEPLOY = Path.of("../deploy").toAbsolutePath();

  @TempDir Path folder;
  private Installation installed;

  @Test
  void threeNodesStartInAnyOrderAndASweepOutlivesOneThatIsCutOff() throws IOException {
    assumeTrue(TestHosts.canBeMade(), "needs the right to make network namespaces");
    HostTools.need(HostTools.succeeds("ip", "-V"), "iproute2");
    HostTools.need(HostTools.succeeds("openssl", "version"), "openssl");
    installed = new Installation(folder);
    try (TestHosts network = new TestHosts(folder, installed)) {
      Host founder = network.add(FOUNDER);
      Host early = network.add("arenasim-1.arenasim");
      Host late = network.add("arenasim-2.arenasim");
      Host launcher = network.add("arenasim-launcher");
      outputOn(launcher, "'" + DEPLOY + "/make-certs' certs");

      try (Spawned first = startNode(early, "")) {
        first.awaitOutput("cannot find the host '" + FOUNDER + "'");
        assertThat(healthOf(early, launcher)).contains(" 503 ");
        // Every node has the same 'join'. The founder must see that this name is its own.
        try (Spawned second = startNode(founder, "")) {
          for (Host host : List.of(early, late, launcher)) {
            host.learn(FOUNDER, founder.address());
          }
          try (Spawned third = startNode(late, "ARENASIM_HOST=" + late.address())) {
            assertThat(List.of(first.address(), second.address(), third.address()))
                .containsExactly(
                    early.address() + ":2551",
                    founder.address() + ":2551",
                    late.address() + ":2551");
            assertThat(healthOf(early, launcher)).contains(" 200 ");
            assertThat(outputOn(founder, "arenasim status" + JOIN)).contains("nodes: 3; lanes: 3");

            sweepWhileOneIsCutOff(network, launcher, early, first);

            second.awaitOutput("node " + first.address() + " was lost");
            network.connect(early);
            String joined = "node " + first.address() + " joined";
            first.awaitWhileAlive(
                "it to rejoin", () -> StringUtils.countMatches(second.output(), joined) > 1);
          }
        }
      }
    }
  }

  private void sweepWhileOneIsCutOff(TestHosts network, Host launcher, Host doomed, Spawned node)
      throws IOException {
    try (Spawned sweep =
        installed.shell("exec arenasim " + SWEEP + "cut" + JOIN, launcher.entry())) {
      node.awaitOutput("started a run");
      network.cutOff(doomed);
      assertThat(sweep.outputAfterExit(0)).contains("lost node " + node.address());
    }
    Invocation.of(
        Stream.concat(Stream.of(SWEEP.split(" ")), Stream.of(folder.resolve("calm"))).toArray());
    assertThat(folder.resolve("cut/results.csv"))
        .hasSameBinaryContentAs(folder.resolve("calm/results.csv"));
    assertThat(folder.resolve("calm/metrics.jsonl"))
        .hasContent(
            Files.readString(folder.resolve("cut/metrics.jsonl"))
                .replaceAll(",\"node\":\"[^\"]*\"", ""));
  }

  /** The work folder is a symbolic link, as under systemd's DynamicUser. */
  private Spawned startNode(Host host, String variables) throws IOException {
    String script =
        """
        mkdir private-%1$s && ln -s private-%1$s work-%1$s
        export ARENASIM_JOIN=%2$s:2551 ARENASIM_TLS=certs/node ARENASIM_LANES=1 ARENASIM_WORK_DIR=work-%1$s
        export ARENASIM_METRICS_PORT=9551 ARENASIM_METRICS_HOST=%1$s %3$s
        exec arenasim node --config '%4$s/node.conf' --attached
        """;
    return installed.shell(
        script.formatted(host.address(), FOUNDER, variables, DEPLOY), host.entry());
  }

  private String healthOf(Host node, Host prober) throws IOException {
    String request = "printf 'GET /healthz HTTP/1.0\\r\\n\\r\\n' >&3; head -1 <&3";
    return outputOn(prober, "exec 3<>/dev/tcp/" + node.address() + "/9551; " + request);
  }

  private String outputOn(Host host, String script) throws IOException {
    try (Spawned shell = installed.shell(script, host.entry())) {
      return shell.outputAfterExit(0);
    }
  }
}
