package io.arenasim.cli.cluster;

import akka.actor.AbstractExtensionId;
import akka.actor.ExtendedActorSystem;
import akka.actor.Extension;
import akka.cluster.Cluster;
import akka.remote.RemoteActorRefProvider;
import akka.remote.transport.ThrottlerTransportAdapter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Loaded into a node's process, where it cuts the node off from every other member for as long as a
 * file exists. The node keeps running, and its messages are lost in both directions.
 */
@SuppressWarnings("deprecation") // Artery's test mode is driven by classic remoting's commands.
public final class TcpRelay extends AbstractExtensionId<TcpRelay.Plugged> {
  private static final String CUT_FILE = "arenasim.test.cut-file";
  private static final Duration POLL = Duration.ofMillis(50);

  record Plugged() implements Extension {}

  static List<String> cutWhile(Path exists) {
    return List.of(
        "-D" + CUT_FILE + "=" + exists,
        "-Dakka.remote.artery.advanced.test-mode=on",
        "-Dakka.extensions.0=" + TcpRelay.class.getName());
  }

  @Override
  public Plugged createExtension(ExtendedActorSystem system) {
    Path cut = Path.of(System.getProperty(CUT_FILE));
    Set<akka.actor.Address> known = new HashSet<>();
    Runnable follow =
        () -> {
          Cluster.get(system).state().getMembers().forEach(member -> known.add(member.address()));
          known.remove(Cluster.get(system).selfAddress());
          ThrottlerTransportAdapter.ThrottleMode mode =
              Files.exists(cut)
                  ? ThrottlerTransportAdapter.blackholeThrottleMode()
                  : ThrottlerTransportAdapter.unthrottledThrottleMode();
          for (akka.actor.Address other : known) {
            ((RemoteActorRefProvider) system.provider())
                .transport()
                .managementCommand(
                    new ThrottlerTransportAdapter.SetThrottle(
                        other, ThrottlerTransportAdapter.bothDirection(), mode));
          }
        };
    system.scheduler().scheduleWithFixedDelay(POLL, POLL, follow, system.dispatcher());
    return new Plugged();
  }
}
