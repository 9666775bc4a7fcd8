package io.arenasim.cluster.watch;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.ClusterEvent.ClusterDomainEvent;
import akka.cluster.ClusterEvent.MemberEvent;
import akka.cluster.ClusterEvent.MemberRemoved;
import akka.cluster.ClusterEvent.ReachabilityEvent;
import akka.cluster.ClusterEvent.ReachableMember;
import akka.cluster.ClusterEvent.UnreachableMember;
import akka.cluster.MemberStatus;
import akka.cluster.UniqueAddress;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Subscribe;
import io.arenasim.cluster.net.Member;
import io.arenasim.experiments.sweep.JvmShutdown;
import java.util.HashSet;
import java.util.Set;

/** Logs the other members as they join, fall silent and leave. */
public final class MembershipLog {
  private final NodeLog log;
  private final akka.actor.Address self;
  private final Set<UniqueAddress> present = new HashSet<>();

  private MembershipLog(NodeLog log, akka.actor.Address self) {
    this.log = log;
    this.self = self;
  }

  public static void startOn(Member member, NodeLog log) {
    MembershipLog events = new MembershipLog(log, member.system().address());
    ActorRef<ClusterDomainEvent> subscriber =
        member.spawn(Behaviors.receiveMessage(events::onEvent), "membership-log");
    Cluster.get(member.system())
        .subscriptions()
        .tell(Subscribe.create(subscriber.narrow(), MemberEvent.class));
    Cluster.get(member.system())
        .subscriptions()
        .tell(Subscribe.create(subscriber.narrow(), ReachabilityEvent.class));
  }

  private Behavior<ClusterDomainEvent> onEvent(ClusterDomainEvent event) {
    if (event instanceof MemberRemoved removed) {
      if (present.remove(removed.member().uniqueAddress())) {
        boolean hasLeft = removed.previousStatus().equals(MemberStatus.exiting());
        tell(
            hasLeft ? "member_left" : "member_lost",
            removed.member(),
            hasLeft ? "left" : "was lost");
      }
    } else if (event instanceof MemberEvent change) {
      if (present.add(change.member().uniqueAddress())) {
        tell("member_joined", change.member(), "joined");
      }
    } else if (event instanceof UnreachableMember silent) {
      tell("member_unreachable", silent.member(), "is unreachable");
    } else if (event instanceof ReachableMember back) {
      tell("member_reachable", back.member(), "is reachable again");
    }
    return Behaviors.same();
  }

  private void tell(String event, akka.cluster.Member member, String change) {
    // A node that stops sees every member removed, though they are still there.
    if (!member.address().equals(self) && !JvmShutdown.hasBegun()) {
      log.memberChanged(event, Member.peerOf(member, true), change);
    }
  }
}
