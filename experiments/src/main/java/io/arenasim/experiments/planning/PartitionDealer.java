package io.arenasim.experiments.planning;

import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.partition.Partition;
import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.partition.RemoteNodes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes partitions of a survey's sets, and gives each a node. */
final class PartitionDealer {
  /** A message between nodes costs about this many between lanes. */
  static final int NETWORK_FACTOR = 10;

  /** Each report makes the leader look at every partition. */
  private static final int MAX_PARTITIONS = 256;

  private static final int STRETCHES_PER_ADVANCE = 16;

  /**
   * Stretches are long between nodes. Partitions that share a lane there take shorter turns, lest a
   * meeting wait for one that has not begun.
   */
  private static final int STRETCHES_PER_SHORT_ADVANCE = 4;

  private final Lanes lanes;
  private final @Nullable RemoteNodes nodes;
  private final int[] lanesByNode;

  PartitionDealer(Lanes lanes, @Nullable RemoteNodes nodes) {
    this.lanes = lanes;
    this.nodes = nodes;
    IntStream others = nodes == null ? IntStream.empty() : IntStream.of(nodes.lanesOfOthers());
    lanesByNode = IntStream.concat(IntStream.of(lanes.count()), others).toArray();
  }

  int maxPartitions() {
    return Math.max(MAX_PARTITIONS, IntStream.of(lanesByNode).sum());
  }

  Partitioning onThisNode(Survey survey, int mostPartitions) {
    return deal(survey, survey.members(mostPartitions), members -> 0);
  }

  Partitioning onThisNode(Slice slice) {
    return deal(slice.members(), true, slice.untilNs(), members -> 0);
  }

  /** Largest first, each to the node that it leaves with the fewest actors for a lane. */
  Partitioning overAllNodes(Survey survey) {
    List<int[]> members = new ArrayList<>(survey.members(maxPartitions()));
    members.sort(Comparator.comparingInt(addresses -> -addresses.length));
    long[] loads = new long[lanesByNode.length];
    return deal(
        survey,
        members,
        addresses -> {
          int best = 0;
          for (int node = 1; node < loads.length; node++) {
            best = loads[node] * lanesByNode[best] < loads[best] * lanesByNode[node] ? node : best;
          }
          loads[best] += addresses.length;
          return best;
        });
  }

  /** Null if some set's actors live on several nodes. */
  @Nullable Partitioning whereTheyLive(Survey survey) {
    RemoteNodes homes = requireNonNull(nodes);
    List<int[]> members = survey.members(Integer.MAX_VALUE);
    boolean spansNodes =
        members.stream()
            .anyMatch(set -> IntStream.of(set).map(homes::homeOf).distinct().count() > 1);
    return spansNodes || members.size() > maxPartitions() * lanesByNode.length
        ? null
        : deal(survey, members, addresses -> homes.homeOf(addresses[0]));
  }

  private Partitioning deal(Survey survey, List<int[]> members, ToIntFunction<int[]> nodeOf) {
    return deal(members, survey.hasCoreForEach(), survey.untilNs(), nodeOf);
  }

  private Partitioning deal(
      List<int[]> members, boolean predicts, long untilNs, ToIntFunction<int[]> nodeOf) {
    int[] homes = members.stream().mapToInt(nodeOf).toArray();
    // Partitions may only be a few stretches apart, so all take stretches of one length.
    boolean spansNodes = IntStream.of(homes).anyMatch(node -> node != 0);
    long stretchNs = lanes.stretchNs() * (spansNodes ? NETWORK_FACTOR : 1);
    List<Partition> partitions = new ArrayList<>();
    for (int number = 0; number < homes.length; number++) {
      int home = homes[number];
      boolean sharesLane =
          IntStream.of(homes).filter(node -> node == home).count() > lanesByNode[home];
      int stretches =
          spansNodes && sharesLane ? STRETCHES_PER_SHORT_ADVANCE : STRETCHES_PER_ADVANCE;
      partitions.add(
          new Partition(number, members.get(number), home, predicts, stretchNs, stretches));
    }
    return new Partitioning(partitions, lanesByNode, untilNs);
  }
}
