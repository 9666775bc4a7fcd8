package io.arenasim.cluster.net;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one member listens.
 *
 * @param bound the address of its socket, which may be the wildcard
 * @param announced the address that other members connect to
 * @param port zero for any free port
 * @param tlsFolder its certificates, or null for plain TCP
 */
public record Network(
    InetAddress bound, InetAddress announced, int port, @Nullable Path tlsFolder) {

  /**
   * Checks the user's choices, before any socket is opened.
   *
   * @param host null for loopback or, when the seed is elsewhere, the address that leads there
   */
  public static Network of(
      @Nullable String host,
      int port,
      @Nullable Endpoint seed,
      @Nullable Path tlsFolder,
      boolean isInsecure) {
    Endpoint.checkPort(port);
    if (tlsFolder != null && isInsecure) {
      throw new BadInputException("--tls and --insecure exclude each other");
    }
    boolean isLoopbackOnly = tlsFolder == null && !isInsecure;
    if (isLoopbackOnly && host != null) {
      requireLoopback("--host", host);
    }
    if (isLoopbackOnly && seed != null) {
      requireLoopback("--join", seed.host());
    }
    if (tlsFolder != null) {
      Certificates.check(tlsFolder);
    }
    if (host == null) {
      InetAddress address = seed == null ? InetAddress.getLoopbackAddress() : facing(seed);
      return new Network(address, address, port, tlsFolder);
    }
    InetAddress bound = Endpoint.lookUp(host);
    return new Network(bound, bound.isAnyLocalAddress() ? facing(seed) : bound, port, tlsFolder);
  }

  public Network onPort(int other) {
    return new Network(bound, announced, other, tlsFolder);
  }

  Config toConfig() {
    Map<String, Object> artery = new HashMap<>();
    artery.put("canonical.hostname", Endpoint.of(announced, port).host());
    artery.put("canonical.port", port);
    artery.put("bind.hostname", bound.getHostAddress());
    artery.put("transport", tlsFolder == null ? "tcp" : "tls-tcp");
    if (tlsFolder != null) {
      artery.put("ssl.rotating-keys-engine.secret-mount-point", tlsFolder.toString());
    }
    return ConfigFactory.parseMap(artery).atPath("akka.remote.artery");
  }

  private static void requireLoopback(String option, String host) {
    if (!Endpoint.lookUp(host).isLoopbackAddress()) {
      throw new BadInputException(
          option
              + ": "
              + BadInputException.quote(host)
              + " is not a loopback address, so it needs --tls DIR (deploy/make-certs makes one)"
              + " or, on a network that you trust, --insecure");
    }
  }

  /** This host's address as the seed would see it or, with no seed, the address of its name. */
  private static InetAddress facing(@Nullable Endpoint seed) {
    try {
      if (seed == null) {
        return InetAddress.getLocalHost();
      }
      InetAddress target = Endpoint.lookUp(seed.host());
      if (target.isLoopbackAddress()) {
        return InetAddress.getLoopbackAddress();
      }
      // Connecting a datagram socket consults the routing table and sends nothing.
      try (DatagramSocket socket = new DatagramSocket()) {
        socket.connect(seed.socketAddress());
        return socket.getLocalAddress();
      }
    } catch (IOException e) {
      String goal = seed == null ? "find this host's address" : "reach " + seed;
      throw new FailureException("cannot " + goal + ": " + e.getMessage(), e);
    }
  }
}
