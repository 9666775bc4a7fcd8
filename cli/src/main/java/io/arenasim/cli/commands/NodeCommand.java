package io.arenasim.cli.commands;

import io.arenasim.cli.options.ClusterOptions;
import io.arenasim.cli.options.NetworkOptions;
import io.arenasim.cli.options.NodeConfig;
import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Patience;
import io.arenasim.cluster.node.Node;
import io.arenasim.cluster.watch.Activity;
import io.arenasim.cluster.watch.MetricsServer;
import io.arenasim.cluster.watch.NodeLog;
import io.arenasim.io.BadInputException;
import io.arenasim.io.ExitCleanup;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code arenasim node}: a worker that simulates for whoever joins its cluster. */
@Command(
    name = "node",
    sortOptions = false,
    description = "Starts a worker for run, sweep and tune. With no --join it founds a cluster.")
final class NodeCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port to listen on; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int port = 2551;

  @Mixin private NetworkOptions network = new NetworkOptions();

  @Option(
      names = "--lanes",
      paramLabel = "N",
      description = "Runs at a time. Default: one for each core.")
  private @Nullable Integer lanes;

  @Option(
      names = "--work-dir",
      paramLabel = "DIR",
      description = "The only folder that jobs use; traces stay there. Default: a temporary one.")
  private @Nullable Path workDir;

  @Option(
      names = "--join-patience",
      paramLabel = "TIME",
      description = "How long to keep trying --join, such as 600s. Default: 15s.")
  private @Nullable String joinPatience;

  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "Serve /metrics for Prometheus, and /healthz; 0 takes any free port.")
  private @Nullable Integer metricsPort;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "The address on which to serve them; 0.0.0.0 for all. Default: loopback.")
  private @Nullable String metricsHost;

  @Option(
      names = {"--log-json", "--json"},
      description = "Log each event as a line of JSON.")
  private boolean logsJson;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A HOCON file with defaults for the options above.")
  private @Nullable Path config;

  /** For --local-nodes: the node belongs to its parent, and so does its work folder. */
  @Option(names = "--attached", hidden = true)
  private boolean isAttached;

  @Override
  public void run() {
    NodeCommand options = this;
    if (config != null) {
      options = new NodeCommand();
      new CommandLine(options)
          .setExpandAtFiles(false)
          .setDefaultValueProvider(new NodeConfig(config))
          .parseArgs(arguments());
    }
    options.serve(new NodeLog(spec.commandLine().getOut()::println, options.logsJson));
  }

  private String[] arguments() {
    List<String> typed = spec.commandLine().getParseResult().originalArgs();
    return typed.subList(1, typed.size()).toArray(String[]::new);
  }

  private void serve(NodeLog log) {
    Activity activity = new Activity(ClusterOptions.lanesOrCores(lanes, 1), log);
    Patience patience = patience(log);
    checkMetricsOptions();
    Node node = new Node(activity, network.seed(), workDir);
    // Probes get an answer even while the node waits for a name to resolve.
    try (ExitCleanup closing = ExitCleanup.of(node::close);
        MetricsServer metrics = metricsServer(activity, node, patience)) {
      if (isAttached) {
        Thread watcher = new Thread(() -> endWithParent(node), "parent-watcher");
        watcher.setDaemon(true);
        watcher.start();
      }
      node.serve(network.network(port, patience), patience);
    }
  }

  private Patience patience(NodeLog log) {
    if (joinPatience == null) {
      return Patience.toJoin(log::waits);
    }
    try {
      long ns = Quantities.parseNs(joinPatience);
      if (ns < Duration.ofSeconds(1).toNanos()) {
        throw new BadInputException("give at least a second, with its unit, such as 600s");
      }
      return new Patience(Duration.ofNanos(ns), log::waits);
    } catch (BadInputException e) {
      throw e.at("--join-patience");
    }
  }

  private void checkMetricsOptions() {
    if (metricsPort != null) {
      Endpoint.checkPort("--metrics-port", metricsPort);
    } else if (metricsHost != null) {
      throw new BadInputException("--metrics-host needs --metrics-port");
    }
  }

  private @Nullable MetricsServer metricsServer(Activity activity, Node node, Patience patience) {
    String host = metricsHost;
    if (metricsPort == null) {
      return null;
    }
    InetAddress address =
        host == null
            ? InetAddress.getLoopbackAddress()
            : patience.retry(() -> Network.asOthersSee(host));
    return MetricsServer.start(address, metricsPort, activity, node::admitted);
  }

  /** The parent holds the other end of standard input, which closes however the parent dies. */
  private void endWithParent(Node node) {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      node.close();
      if (workDir != null) {
        FileUtils.deleteQuietly(workDir.toFile());
      }
      Runtime.getRuntime().halt(0);
    }
  }
}
