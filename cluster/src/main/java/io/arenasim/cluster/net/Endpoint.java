package io.arenasim.cluster.net;

import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.security.Security;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a node listens, as a user names it. */
public record Endpoint(String host, int port) {
  private static final int MAX_PORT = 65_535;
  private static final int CONNECT_PATIENCE_MS = 2000;
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(\\[[\\w:.]+]|[\\w.-]+):(\\d{1,5})");

  static {
    // Java would remember for 10 s that a name is unknown, and an address for 30 s. In a cluster
    // that is starting, names appear and move sooner.
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
    Security.setProperty("networkaddress.cache.ttl", "5");
  }

  /** Reads {@code HOST:PORT}; an IPv6 address goes in brackets. */
  public static Endpoint parse(String text) {
    Matcher parts = HOST_AND_PORT.matcher(text.strip());
    if (!parts.matches()) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not HOST:PORT, such as 127.0.0.1:2551");
    }
    int port = (int) Quantities.within(Integer.parseInt(parts.group(2)), 1, MAX_PORT);
    return new Endpoint(parts.group(1), port);
  }

  /** Refuses a number that is not a port. Zero stands for any free one. */
  public static int checkPort(String option, int port) {
    if (port < 0 || port > MAX_PORT) {
      throw new BadInputException(
          option + ": " + port + " is out of range (0 to " + MAX_PORT + ")");
    }
    return port;
  }

  /** Returns if something accepts connections here. */
  void connect() throws IOException {
    try (Socket socket = new Socket()) {
      socket.connect(socketAddress(), CONNECT_PATIENCE_MS);
    }
  }

  boolean acceptsConnections() {
    try {
      connect();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  InetSocketAddress socketAddress() {
    return new InetSocketAddress(lookUp(host), port);
  }

  public static Endpoint of(InetAddress address, int port) {
    String number = address.getHostAddress();
    return new Endpoint(number.contains(":") ? "[" + number + "]" : number, port);
  }

  static InetAddress lookUp(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new FailureException("cannot find the host " + BadInputException.quote(host), e);
    }
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
