package io.arenasim.cluster.launch;

import static java.util.Objects.requireNonNull;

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
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * One run over every node within reach. Being deterministic, it can start again when one is lost.
 */
final class SpanningRun {
  private static final int MAX_ATTEMPTS = 5;
  private static final Duration ROSTER_PATIENCE = Duration.ofSeconds(5);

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
    // Unlike a sweep, this cannot take on the nodes whose listing arrives a moment later.
    Waiting.until(
        () -> membership.directory().nodes().size() >= membership.member().nodeCount(),
        ROSTER_PATIENCE);
    Set<String> lost = new HashSet<>();
    while (true) {
      List<NetworkLink> links = linkToAllBut(lost);
      List<Leader.Peer> peers = links.stream().map(this::peerAt).toList();
      try (Leader leader = new Leader(peers, lanes, spreading, notices)) {
        RunResult result = attempt.runIn(leader);
        leader.explain();
        return placed(result, leader, links);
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
    if (experiment.trace().filter(trace -> !Files.isRegularFile(trace)).isPresent()) {
      throw new FailureException(loss.getMessage() + ", and a pipe cannot be read again", loss);
    }
    if (attempts >= MAX_ATTEMPTS) {
      throw new FailureException(
          loss.getMessage() + "; gave up after " + attempts + " tries", loss);
    }
  }

  private PlacedRun placed(RunResult result, Leader leader, List<NetworkLink> links) {
    List<String> nodes = new ArrayList<>(List.of(membership.member().endpoint().toString()));
    links.forEach(link -> nodes.add(link.peerName()));
    Map<String, List<String>> actors = new LinkedHashMap<>();
    nodes.forEach(node -> actors.put(node, new ArrayList<>()));
    leader
        .placement()
        .forEach((actor, node) -> requireNonNull(actors.get(nodes.get(node))).add(actor));
    return new PlacedRun(result, actors, leader.frames());
  }
}
