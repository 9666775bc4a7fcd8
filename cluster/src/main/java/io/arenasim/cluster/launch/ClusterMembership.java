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

/**
 * A launcher's place in a cluster. If its nodes have removed it, it joins again as a new member.
 */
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
    adopt(Member.start(network, role));
  }

  /**
   * {@link #awaitLane} may replace the member, the directory and the orders, so keep none of them.
   */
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
    if (!member.tryJoin(seed, patience)) {
      // Akka lets an actor system join only once, and one that was dropped while it joined is lost.
      restart();
      member.join(seed, patience);
    }
  }

  /** Returns once some node offers a lane. The caller must have no assignment outstanding. */
  void awaitLane() {
    Duration patience = member.setting("node-patience");
    long deadlineNs = System.nanoTime() + patience.toNanos();
    BooleanSupplier hasTime = () -> deadlineNs - System.nanoTime() > 0;
    while (!Waiting.until(() -> !directory.lanes().isEmpty(), BETWEEN_SEARCHES)) {
      if (!hasTime.getAsBoolean()) {
        throw new FailureException(
            "no node has been within reach for " + patience.toSeconds() + " s");
      }
      // Local nodes rejoin their launcher by themselves, so only other nodes are searched for.
      if (role == Member.Role.LAUNCHER) {
        directory.everSeen().forEach(node -> knownNodes.add(Endpoint.parse(node)));
      }
      Optional<Endpoint> apart =
          knownNodes.stream()
              .takeWhile(node -> hasTime.getAsBoolean())
              .filter(member::isApartFrom)
              .findFirst();
      if (member.hasEnded() || (apart.isPresent() && directory.lanes().isEmpty())) {
        restart();
        member.joinOrFound(apart.orElse(null), notices);
      }
    }
  }

  @Override
  public void close() {
    directory.stopNotices();
    member.close();
  }

  private void restart() {
    close();
    adopt(Member.restart(network, role, notices));
  }

  private void adopt(Member started) {
    member = started;
    network = network.onPort(member.endpoint().port());
    StatusActor.startOn(member, null);
    directory = new LaneDirectory(member, notices);
    orders = new Orders(member);
  }
}
