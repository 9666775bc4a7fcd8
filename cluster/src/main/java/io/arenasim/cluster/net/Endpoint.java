package io.arenasim.cluster.net;

import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.io.Quantities;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a node listens, as a user names it. */
public record Endpoint(String host, int port) {
  private static final int MAX_PORT = 65_535;
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(\\[[\\w:.]+]|[\\w.-]+):(\\d{1,5})");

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
  static int checkPort(int port) {
    if (port < 0 || port > MAX_PORT) {
      throw new BadInputException("--port: " + port + " is out of range (0 to " + MAX_PORT + ")");
    }
    return port;
  }

  /**
   * The same place by its IP address. Akka drops a message unless its address is spelled as the
   * receiver spells its own, so members go by number, whatever name the user typed.
   */
  Endpoint numeric() {
    return of(lookUp(host), port);
  }

  InetSocketAddress socketAddress() {
    return new InetSocketAddress(lookUp(host), port);
  }

  static Endpoint of(InetAddress address, int port) {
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
