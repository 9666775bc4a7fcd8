package io.arenasim.cli.options;

import static java.util.Objects.requireNonNull;

import io.arenasim.cli.Main;
import io.arenasim.cli.output.Terminal;
import io.arenasim.cluster.launch.Attempt;
import io.arenasim.cluster.launch.Launcher;
import io.arenasim.cluster.launch.LocalNodes;
import io.arenasim.cluster.launch.PlacedRun;
import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Patience;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.span.Spreading;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's runs are simulated: on this process's cores, or on a cluster's nodes. */
public final class ClusterOptions {
  private static final int MAX_LANES = 4096;
  private static final int MAX_LOCAL_NODES = 64;

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--lanes",
      paramLabel = "N",
      description =
          "Cores to simulate on, here or on each local node: for the partitions of a run, or for the runs of a sweep. Default: all.")
  private @Nullable Integer lanes;

  @Option(
      names = "--local-nodes",
      paramLabel = "N",
      description = "Start N node processes on loopback, and stop them afterwards.")
  private @Nullable Integer localNodes;

  @Mixin private NetworkOptions network = new NetworkOptions();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port on which nodes call this command back. Default: any free one.")
  private int port;

  /** Whether nodes were asked for. Refuses options that contradict each other. */
  boolean usesCluster() {
    boolean joins = network.seed() != null;
    if (localNodes != null && (joins || network.namesHost())) {
      throw new BadInputException("--local-nodes runs on loopback, without --join or --host");
    }
    if (localNodes == null && !joins && (network.isAnyGiven() || port != 0)) {
      throw new BadInputException("--host, --port, --tls and --insecure need --join");
    }
    return joins || localNodes != null;
  }

  /** The runner that these options ask for. Notices about nodes go to standard error. */
  public Runner open() {
    if (usesCluster() && network.seed() != null && lanes != null) {
      notice("warning: --lanes has no effect with --join; each node has its own");
    }
    return usesCluster() ? launcher() : Runner.local(lanesOrCores(lanes, 1));
  }

  /** Runs one experiment here or across nodes; {@code attempt} writes into {@code folder}. */
  public PlacedRun execute(
      Experiment experiment, Spreading spreading, @Nullable Path folder, Attempt attempt)
      throws IOException {
    if (usesCluster()) {
      int processes = localNodes == null ? 1 : within("--local-nodes", localNodes, MAX_LOCAL_NODES);
      Lanes own = Lanes.of(lanesOrCores(lanes, processes));
      try (Launcher launcher = launcher()) {
        return launcher.span(experiment, own, spreading, folder, attempt);
      }
    }
    if (spreading == Spreading.SPREAD) {
      throw new BadInputException("--placement spread needs --local-nodes or --join");
    }
    LaneUse use = new LaneUse();
    Lanes own = Lanes.of(lanesOrCores(lanes, 1)).heardBy(use);
    PlacedRun placed = PlacedRun.here(attempt.runIn(() -> lanes == null ? own.afterWarmUp() : own));
    if (lanes != null && lanes > 1) {
      use.whyOneLane().ifPresent(this::notice);
    }
    return placed;
  }

  /** {@code lanes} if given, otherwise this machine's cores shared among {@code processes}. */
  public static int lanesOrCores(@Nullable Integer lanes, int processes) {
    return lanes == null
        ? Math.max(1, Runtime.getRuntime().availableProcessors() / processes)
        : within("--lanes", lanes, MAX_LANES);
  }

  public static int within(String option, int value, int max) {
    if (value < 1 || value > max) {
      throw new BadInputException(option + ": " + value + " is out of range (1 to " + max + ")");
    }
    return value;
  }

  private Launcher launcher() {
    Endpoint seed = network.seed();
    Patience patience = Patience.toJoin(Terminal.status()::show);
    if (seed != null) {
      Terminal.status().show("joining " + seed);
      return Launcher.join(network.network(port, patience), seed, patience, this::notice);
    }
    int count = within("--local-nodes", requireNonNull(localNodes), MAX_LOCAL_NODES);
    List<String> node = new ArrayList<>(List.of(Main.class.getName(), "node"));
    node.add("--lanes=" + lanesOrCores(lanes, count));
    node.addAll(network.securityArguments());
    Terminal.status().show("starting local nodes");
    return Launcher.found(
        network.network(port, patience), new LocalNodes(node, count), this::notice);
  }

  private void notice(String line) {
    command.commandLine().getErr().println("arenasim: " + line);
  }
}
