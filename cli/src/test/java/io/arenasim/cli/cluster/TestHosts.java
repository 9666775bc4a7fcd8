package io.arenasim.cli.cluster;

import io.arenasim.cli.HostTools;
import io.arenasim.cli.Installation;
import io.arenasim.cli.Spawned;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Hosts on a private switch, each in network, mount and host-name namespaces of its own. Nothing
 * leads out of them, and they end with the process that holds them, at the latest with this JVM.
 */
final class TestHosts implements AutoCloseable {
  private static final String READY = "namespaces made";

  /** One host. Its /etc/hosts is {@code hostsFile}, and it has no other way to look up names. */
  record Host(String address, Path hostsFile, Spawned holder) {
    /** The words that run a command on this host. */
    Object[] entry(Object... command) {
      Stream<Object> enter =
          Stream.of("nsenter", "--target", holder.pid(), "--net", "--mount", "--uts", "--wd");
      return Stream.concat(enter, Stream.of(command)).toArray();
    }

    void learn(String name, String itsAddress) throws IOException {
      Files.writeString(hostsFile, itsAddress + " " + name + "\n", StandardOpenOption.APPEND);
    }

    private String port() {
      return "port" + holder.pid();
    }
  }

  private final Path folder;
  private final Installation installed;
  private final List<Spawned> holders = new ArrayList<>();
  private final Spawned networkSwitch;

  TestHosts(Path folder, Installation installed) throws IOException {
    this.folder = folder;
    this.installed = installed;
    networkSwitch = hold("ip link add switch type bridge; ip link set switch up");
  }

  static boolean canBeMade() {
    return HostTools.succeeds("unshare", "--net", "--mount", "--uts", "true");
  }

  /** A host that maps its own name to 127.0.1.1, as Debian's installer does. */
  Host add(String name) throws IOException {
    String address = "10.77.0." + holders.size();
    Path hostsFile =
        Files.writeString(
            folder.resolve(name + ".hosts"), "127.0.0.1 localhost\n127.0.1.1 " + name + "\n");
    Files.writeString(folder.resolve("nsswitch.conf"), "hosts: files\npasswd: files\n");
    Spawned holder =
        hold(
            """
            echo %1$s >/proc/sys/kernel/hostname
            mount --bind %1$s.hosts /etc/hosts
            mount --bind nsswitch.conf /etc/nsswitch.conf
            ip link add eth0 type veth peer name port$$ netns %2$d
            ip address add %3$s/24 dev eth0
            ip link set eth0 up
            ip link set lo up
            """
                .formatted(name, networkSwitch.pid(), address));
    Host host = new Host(address, hostsFile, holder);
    connect(host);
    return host;
  }

  void connect(Host host) throws IOException {
    onSwitch("ip link set " + host.port() + " master switch up");
  }

  /** Its link stays up, and every packet is lost. */
  void cutOff(Host host) throws IOException {
    onSwitch("ip link set " + host.port() + " nomaster");
  }

  @Override
  public void close() {
    holders.forEach(Spawned::close);
  }

  private void onSwitch(String command) throws IOException {
    try (Spawned shell =
        installed.shell(command, "nsenter", "--target", networkSwitch.pid(), "--net")) {
      shell.outputAfterExit(0);
    }
  }

  private Spawned hold(String setUp) throws IOException {
    Spawned holder =
        installed.shell(
            setUp + "\necho " + READY + "; exec cat", "unshare", "--net", "--mount", "--uts");
    holders.add(holder);
    holder.awaitOutput(READY);
    return holder;
  }
}
