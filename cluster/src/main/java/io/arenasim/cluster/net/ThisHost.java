package io.arenasim.cluster.net;

import io.arenasim.io.FailureException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.List;

/**
 * This machine's name and addresses. Debian and Ubuntu map a machine's own name to 127.0.1.1, so
 * the name that others know it by says nothing here about where they reach it.
 */
final class ThisHost {
  private static final String DEBIAN_ALIAS = "127.0.1.1";

  private ThisHost() {}

  /** Whether {@code address} came from looking up this machine's own name, and is on loopback. */
  static boolean isOwnName(String host, InetAddress address) {
    boolean isName = !host.equals(address.getHostAddress()) && !host.startsWith("localhost");
    return isName && address.isLoopbackAddress() && (isDebianAlias(address) || isHostName(host));
  }

  static boolean isDebianAlias(InetAddress address) {
    return address.getHostAddress().equals(DEBIAN_ALIAS);
  }

  /** The address for others to connect to; loopback if there is no other. */
  static InetAddress mainAddress() {
    return addresses().stream().findFirst().orElseGet(InetAddress::getLoopbackAddress);
  }

  /** IPv4 first, and then by interface: real ones are numbered before bridges and tunnels. */
  static List<InetAddress> addresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
          .map(ThisHost::withoutScope)
          .sorted(Comparator.comparingInt(address -> address.getAddress().length))
          .toList();
    } catch (SocketException e) {
      throw new FailureException("cannot list this host's addresses: " + e.getMessage(), e);
    }
  }

  /** An IPv6 address from an interface ends in {@code %eth0}, which means nothing elsewhere. */
  private static InetAddress withoutScope(InetAddress address) {
    return Endpoint.lookUp(address.getHostAddress().replaceFirst("%.*", ""));
  }

  private static boolean isHostName(String host) {
    try {
      return firstLabel(host)
          .equalsIgnoreCase(firstLabel(InetAddress.getLocalHost().getHostName()));
    } catch (UnknownHostException e) {
      return false;
    }
  }

  private static String firstLabel(String name) {
    return name.split("\\.", 2)[0];
  }
}
