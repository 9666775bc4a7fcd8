package io.arenasim.cli.options;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Patience;
import io.arenasim.io.BadInputException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a member of a cluster listens, and whom it joins: shared by nodes and launchers. */
public final class NetworkOptions {
  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      description = "The address of any node of the cluster.")
  private @Nullable String join;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description =
          "The address to listen on. Default: loopback, or the one that leads to --join. Any but"
              + " loopback needs --tls or --insecure.")
  private @Nullable String host;

  @Option(
      names = "--tls",
      paramLabel = "DIR",
      description = "Use mutual TLS, with ca.crt, tls.crt and tls.key from this folder.")
  private @Nullable Path tls;

  @Option(
      names = "--insecure",
      description = "Allow any address without TLS: whoever can connect can submit work.")
  private boolean isInsecure;

  public @Nullable Endpoint seed() {
    try {
      return join == null ? null : Endpoint.parse(join);
    } catch (BadInputException e) {
      throw e.at("--join");
    }
  }

  /** Waits for the names in the options to resolve. */
  public Network network(int port, Patience patience) {
    return patience.retry(() -> Network.of(host, port, seed(), tls, isInsecure));
  }

  boolean isAnyGiven() {
    return join != null || host != null || tls != null || isInsecure;
  }

  boolean namesHost() {
    return host != null;
  }

  /** What a node needs in order to talk to a member with these options. */
  List<String> securityArguments() {
    return tls == null ? List.of() : List.of("--tls=" + tls);
  }
}
