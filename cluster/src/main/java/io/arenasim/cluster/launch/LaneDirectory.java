package io.arenasim.cluster.launch;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.cluster.wire.Services;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The lanes that are within reach now, as the receptionist lists them. */
final class LaneDirectory {
  /**
   * Every node's first lane, then every second one, so that a small batch spreads over the nodes.
   */
  private static final Comparator<ActorRef<ToLane>> ACROSS_NODES =
      Comparator.<ActorRef<ToLane>>comparingInt(lane -> lane.path().name().length())
          .thenComparing(lane -> lane.path().name())
          .thenComparing(Member::nameOf);

  private final Member member;
  private final Set<String> everSeen = new ConcurrentSkipListSet<>();
  private volatile Consumer<String> notices;
  private volatile List<ActorRef<ToLane>> lanes = List.of();

  LaneDirectory(Member member, Consumer<String> notices) {
    this.member = member;
    this.notices = notices;
    ActorRef<Receptionist.Listing> subscriber =
        member.spawn(Behaviors.receiveMessage(this::onListing), "lane-directory");
    member.system().receptionist().tell(Receptionist.subscribe(Services.LANES, subscriber));
  }

  List<ActorRef<ToLane>> lanes() {
    return member.hasEnded() ? List.of() : lanes;
  }

  Set<String> nodes() {
    return nodesOf(lanes);
  }

  /** Every node that has been within reach. */
  Set<String> everSeen() {
    return everSeen;
  }

  /** For a launcher that is ending, and would otherwise report each of its nodes as lost. */
  void stopNotices() {
    notices = line -> {};
  }

  private Behavior<Receptionist.Listing> onListing(Receptionist.Listing listing) {
    Set<String> before = nodes();
    lanes = listing.getServiceInstances(Services.LANES).stream().sorted(ACROSS_NODES).toList();
    Set<String> after = nodes();
    everSeen.addAll(after);
    after.stream()
        .filter(node -> !before.contains(node))
        .forEach(node -> notices.accept("using node " + node));
    before.stream()
        .filter(node -> !after.contains(node))
        .forEach(node -> notices.accept("warning: lost node " + node));
    return Behaviors.same();
  }

  static Set<String> nodesOf(List<ActorRef<ToLane>> lanes) {
    return lanes.stream().map(Member::nameOf).collect(Collectors.toCollection(TreeSet::new));
  }
}
