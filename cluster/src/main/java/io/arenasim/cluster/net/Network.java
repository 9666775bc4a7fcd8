package io.arenasim.cluster.net;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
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
   * @throws FailureException while a name or a route is missing, which may pass
   */
  public static Network of(
      @Nullable String host,
      int port,
      @Nullable Endpoint seed,
      @Nullable Path tlsFolder,
      boolean isInsecure) {
    Endpoint.checkPort("--port", port);
    if (tlsFolder != null && isInsecure) {
      throw new BadInputException("--tls and --insecure exclude each other");
    }
    if (tlsFolder != null) {
      Certificates.check(tlsFolder);
    }
    boolean isLoopbackOnly = tlsFolder == null && !isInsecure;
    if (isLoopbackOnly && host != null) {
      requireLoopback("--host", host);
    }
    if (isLoopbackOnly && seed != null) {
      requireLoopback("--join", seed.host());
    }
    InetAddress bound;
    if (host != null) {
      bound = isLoopbackOnly ? Endpoint.lookUp(host) : asOthersSee(host);
    } else {
      bound = isLoopbackOnly || seed == null ? InetAddress.getLoopbackAddress() : facing(seed);
    }
    return new Network(bound, bound.isAnyLocalAddress() ? facing(seed) : bound, port, tlsFolder);
  }

  /**
   * The IP address and port by which {@code seed} knows itself, which may be this member's own.
   * Akka drops a message unless its address is spelled as the receiver spells its own, so members
   * go by number, whatever name the user typed.
   */
  Endpoint locate(Endpoint seed) {
    InetAddress address = Endpoint.lookUp(seed.host());
    Endpoint named = Endpoint.of(address, seed.port());
    if (!ThisHost.isOwnName(seed.host(), address) && !ThisHost.isDebianAlias(address)) {
      return named;
    }
    // The seed is on this machine, at any of its addresses.
    Endpoint self = Endpoint.of(announced, port);
    boolean mayBeSelf =
        seed.port() == port
            && (!announced.isLoopbackAddress()
                || announced.equals(InetAddress.getLoopbackAddress()));
    if (named.equals(self)
        || (mayBeSelf && (bound.isAnyLocalAddress() || !named.acceptsConnections()))) {
      return self;
    }
    Stream<InetAddress> outward =
        announced.isLoopbackAddress() ? Stream.of() : ThisHost.addresses().stream();
    return Stream.concat(outward, Stream.of(address, InetAddress.getLoopbackAddress()))
        .map(candidate -> Endpoint.of(candidate, seed.port()))
        .filter(candidate -> !candidate.equals(self) && candidate.acceptsConnections())
        .findFirst()
        .orElse(named);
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

  /** The address of {@code host}, which for this machine's own name is not the one on loopback. */
  public static InetAddress asOthersSee(String host) {
    InetAddress address = Endpoint.lookUp(host);
    return ThisHost.isOwnName(host, address) ? ThisHost.mainAddress() : address;
  }

  /** This host's address as the seed would see it or, with no seed, the address of its name. */
  private static InetAddress facing(@Nullable Endpoint seed) {
    try {
      if (seed == null) {
        InetAddress named = InetAddress.getLocalHost();
        return named.isLoopbackAddress() ? ThisHost.mainAddress() : named;
      }
      InetAddress target = asOthersSee(seed.host());
      if (target.isLoopbackAddress()) {
        return InetAddress.getLoopbackAddress();
      }
      // Connecting a datagram socket consults the routing table and sends nothing.
      try (DatagramSocket socket = new DatagramSocket()) {
        socket.connect(new InetSocketAddress(target, seed.port()));
        return socket.getLocalAddress();
      }
    } catch (IOException e) {
      if (seed == null) {
        return ThisHost.mainAddress();
      }
      throw new FailureException("cannot reach " + seed + ": " + e.getMessage(), e);
    }
  }
}
