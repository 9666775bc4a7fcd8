package io.arenasim.cluster.launch;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Patience;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.watch.StatusActor;
import io.arenasim.io.FailureException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A launcher's membership, which it takes up anew when it finds itself apart from its nodes. */
final class ClusterMembership implements AutoCloseable {
  private static final Duration BETWEEN_SEARCHES = Duration.ofSeconds(2);

  private final Member.Role role;
  private final Consumer<String> notices;
  private final Set<Endpoint> knownNodes = new LinkedHashSet<>();
  private Network network;
  private Member member;
  private LaneDirectory directory;
  private Orders orders;

  ClusterMembership(Network network, Member.Role role, Consumer<String> notices) {
    this.network = network;
    this.role = role;
    this.notices = notices;
    take();
  }

  /** This, the roster and the orders may be others after {@link #awaitLane}. */
  Member member() {
    return member;
  }

  LaneDirectory directory() {
    return directory;
  }

  Orders orders() {
    return orders;
  }

  void join(Endpoint seed, Patience patience) {
    knownNodes.add(seed);
    member.join(seed, patience);
  }

  /** Returns once there is a lane. Whatever was assigned before must have been given up. */
  void awaitLane() {
    Duration patience = member.setting("node-patience");
    long deadlineNs = System.nanoTime() + patience.toNanos();
    BooleanSupplier hasTime = () -> deadlineNs - System.nanoTime() > 0;
    while (!Waiting.until(() -> !directory.lanes().isEmpty(), BETWEEN_SEARCHES)) {
      if (!hasTime.getAsBoolean()) {
        throw new FailureException(
            "no node has been within reach for " + patience.toSeconds() + " s");
      }
      // A launcher's own nodes come back to it, so it does not look for them.
      if (role == Member.Role.LAUNCHER) {
        directory.everSeen().forEach(node -> knownNodes.add(Endpoint.parse(node)));
      }
      Optional<Endpoint> apart =
          knownNodes.stream()
              .takeWhile(node -> hasTime.getAsBoolean())
              .filter(member::isApartFrom)
              .findFirst();
      if (member.hasEnded() || (apart.isPresent() && directory.lanes().isEmpty())) {
        close();
        take();
        member.joinOrFound(apart.orElse(null), notices);
      }
    }
  }

  @Override
  public void close() {
    directory.fallSilent();
    member.close();
  }

  private void take() {
    member = Member.start(network, role);
    network = network.onPort(member.endpoint().port());
    StatusActor.startOn(member, null);
    directory = new LaneDirectory(member, notices);
    orders = new Orders(member);
  }
}
