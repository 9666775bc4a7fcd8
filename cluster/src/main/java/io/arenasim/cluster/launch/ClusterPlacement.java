package io.arenasim.cluster.launch;

import static java.util.Objects.requireNonNull;

import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.watch.StatusActor;
import io.arenasim.experiments.partition.RemoteNodes;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.run.ActorPlacement;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.span.Leader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A {@link Leader} whose nodes have names, and hear how far the run is. */
final class ClusterPlacement implements ActorPlacement {
  private static final long SHARE_INTERVAL_NS = 500_000_000;

  private final Leader leader;
  private final Member launcher;
  private final List<String> names;
  private Progress latest = Progress.NONE;
  private long sharedNs = System.nanoTime();

  /** {@code followers} are in the order of the leader's peers. */
  ClusterPlacement(Leader leader, Member launcher, List<String> followers) {
    this.leader = leader;
    this.launcher = launcher;
    this.names =
        Stream.concat(Stream.of(launcher.endpoint().toString()), followers.stream()).toList();
  }

  @Override
  public Lanes lanes() {
    return leader.lanes();
  }

  @Override
  public RemoteNodes nodes() {
    return leader;
  }

  @Override
  public Optional<String> nodeOf(int address) {
    return Optional.of(names.get(leader.homeOf(address)));
  }

  @Override
  public void share(Progress progress) {
    latest = progress;
    if (System.nanoTime() - sharedNs >= SHARE_INTERVAL_NS) {
      shareLatest();
    }
  }

  /** At the run's end, so that the nodes' counters miss nothing. */
  void shareLatest() {
    sharedNs = System.nanoTime();
    StatusActor.tellProgress(launcher, names.subList(1, names.size()), latest);
  }

  /** The names of the actors on each node, the launcher first. */
  Map<String, List<String>> actors() {
    Map<String, List<String>> actors = new LinkedHashMap<>();
    names.forEach(node -> actors.put(node, new ArrayList<>()));
    leader
        .placement()
        .forEach((actor, node) -> requireNonNull(actors.get(names.get(node))).add(actor));
    return actors;
  }
}
