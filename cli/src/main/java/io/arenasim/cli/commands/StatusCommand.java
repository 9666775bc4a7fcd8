package io.arenasim.cli.commands;

import io.arenasim.cli.options.NetworkOptions;
import io.arenasim.cli.output.StatusText;
import io.arenasim.cli.output.Terminal;
import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Patience;
import io.arenasim.cluster.watch.ClusterStatus;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.io.BadInputException;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code arenasim status}. */
@Command(
    name = "status",
    sortOptions = false,
    description = "Lists a cluster's nodes, and how far each of their runs is.",
    footer = "%nExample: arenasim status --join 127.0.0.1:2551")
final class StatusCommand implements Runnable {
  /** Shorter than for work: whoever asks is waiting for the answer. */
  private static final Duration PATIENCE = Duration.ofSeconds(6);

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Mixin private NetworkOptions network = new NetworkOptions();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port on which nodes answer this command. Default: any free one.")
  private int port;

  @Option(names = "--json", description = "Prints a JSON object.")
  private boolean printsJson;

  @Override
  public void run() {
    Endpoint seed = network.seed();
    if (seed == null) {
      throw new BadInputException("status needs --join HOST:PORT, the address of any node");
    }
    Terminal.status().show("asking " + seed);
    Patience patience = new Patience(PATIENCE, Terminal.status()::show);
    ClusterStatus status = ClusterStatus.ask(network.network(port, patience), seed, patience);
    spec.commandLine().getOut().print(printsJson ? JsonText.pretty(status) : StatusText.of(status));
  }
}
