package io.arenasim.cluster.launch;

import akka.actor.typed.ActorRef;
import io.arenasim.cluster.link.NetworkLink;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.span.Leader;
import io.arenasim.experiments.span.Spreading;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.JvmShutdown;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * One run over every node within reach. Being deterministic, it can start again when one is lost.
 */
final class SpanningRun {
  private static final int MAX_ATTEMPTS = 5;
  private static final Duration LISTING_PATIENCE = Duration.ofSeconds(5);

  private final ClusterMembership membership;
  private final Experiment experiment;
  private final Lanes lanes;
  private final Spreading spreading;
  private final Consumer<String> notices;

  SpanningRun(
      ClusterMembership membership,
      Experiment experiment,
      Lanes lanes,
      Spreading spreading,
      Consumer<String> notices) {
    this.lanes = lanes;
    this.spreading = spreading;
    this.membership = membership;
    this.experiment = experiment;
    this.notices = notices;
  }

  PlacedRun run(Attempt attempt) throws IOException {
    // Nodes cannot be added once the run has begun, so wait until each has listed its lanes.
    Waiting.until(
        () -> membership.directory().nodes().size() >= membership.member().nodeCount(),
        LISTING_PATIENCE);
    Set<String> lost = new HashSet<>();
    while (true) {
      List<NetworkLink> links = linkToAllBut(lost);
      List<Leader.Peer> peers = links.stream().map(this::peerAt).toList();
      try (Leader leader = new Leader(peers, lanes, spreading, notices)) {
        ClusterPlacement placement =
            new ClusterPlacement(
                leader, membership.member(), links.stream().map(NetworkLink::peerName).toList());
        RunResult result = attempt.runIn(placement);
        placement.shareLatest();
        leader.explain();
        return new PlacedRun(result, placement.actors(), leader.frames());
      } catch (FailureException e) {
        if (JvmShutdown.hasBegun()) {
          // Ctrl-C ends the local nodes too, and the links with them.
          throw new FailureException("the run was stopped", e);
        }
        lost.add(
            links.stream().filter(NetworkLink::isLost).findFirst().orElseThrow(() -> e).peerName());
        requireRestartable(e, lost.size());
        notices.accept("warning: " + e.getMessage() + "; starting the run again without that node");
      } finally {
        links.forEach(NetworkLink::close);
      }
    }
  }

  private List<NetworkLink> linkToAllBut(Set<String> lost) {
    String runConf = Orders.runConfOf(experiment);
    Set<String> taken = new HashSet<>(lost);
    List<NetworkLink> links = new ArrayList<>();
    for (ActorRef<ToLane> lane : membership.directory().lanes()) {
      if (taken.add(Member.nameOf(lane))) {
        links.add(
            NetworkLink.toFollower(
                membership.member().system(),
                lane,
                runConf,
                experiment.trace().isPresent(),
                () -> membership.directory().lanes().contains(lane)));
      }
    }
    return links;
  }

  private Leader.Peer peerAt(NetworkLink link) {
    long count =
        membership.directory().lanes().stream()
            .filter(lane -> Member.nameOf(lane).equals(link.peerName()))
            .count();
    return new Leader.Peer(link, (int) Math.max(1, count));
  }

  private void requireRestartable(FailureException loss, int attempts) {
    if (attempts >= MAX_ATTEMPTS) {
      throw new FailureException(
          loss.getMessage() + "; gave up after " + attempts + " tries", loss);
    }
  }
}
