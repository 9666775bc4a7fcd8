package io.arenasim.cli.commands;

import io.arenasim.cli.options.ClusterOptions;
import io.arenasim.cli.options.NetworkOptions;
import io.arenasim.cli.options.NodeConfig;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.node.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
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
    PrintWriter out = spec.commandLine().getOut();
    options.serve(line -> out.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + line));
  }

  private String[] arguments() {
    List<String> typed = spec.commandLine().getParseResult().originalArgs();
    return typed.subList(1, typed.size()).toArray(String[]::new);
  }

  private void serve(Consumer<String> events) {
    Network listening = network.network(port);
    try (Node node =
        new Node(ClusterOptions.lanesOrCores(lanes, 1), network.seed(), workDir, events)) {
      Runtime.getRuntime().addShutdownHook(new Thread(node::close, "node-exit"));
      if (isAttached) {
        Thread watcher = new Thread(() -> endWithParent(node), "parent-watcher");
        watcher.setDaemon(true);
        watcher.start();
      }
      node.serve(listening);
    }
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
