package io.arenasim.experiments.partition;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import io.arenasim.engine.ActorGroup;
import java.util.List;
import java.util.function.Consumer;

/** The other nodes of a run, as the one that leads it sees them. The leader is node 0. */
public interface RemoteNodes extends ActorGroup.Outside {
  /** Starts the run, or starts it again, with no actor on any node. */
  void begin(ActorGroup here, boolean keepsJournal);

  /** Whether actors are dealt out over the nodes as they appear, whatever that costs. */
  boolean dealsOut();

  /** How many lanes each has, from node 1 on. */
  int[] lanesOfOthers();

  int homeOf(int address);

  /**
   * Moves actors from the leader to their partitions' nodes. No state is sent: each node simulates
   * the run for itself as far as the leader has, and keeps the actors that it is given.
   *
   * @param pauseNs the pause that the leader is about to run to
   */
  void move(List<Partition> partitions, long pauseNs);

  /** Starts those of these partitions that lie on other nodes, and returns the way to them. */
  Consumer<PartitionActor.Order> open(
      List<Partition> partitions,
      ActorRef<MeetingActor.FromPartition> meetings,
      Scheduler scheduler);

  /** Says how far the run is, many times a second. */
  void onProgress(long calls, long expectedCalls);
}
