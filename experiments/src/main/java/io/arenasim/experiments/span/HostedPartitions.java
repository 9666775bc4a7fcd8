package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Request;
import io.arenasim.experiments.partition.MeetingActor;
import io.arenasim.experiments.partition.Partition;
import io.arenasim.experiments.partition.PartitionActor;
import io.arenasim.experiments.partition.PartitionReport;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/** The partitions that a follower runs, and the actor that stands in for the leader to them. */
final class HostedPartitions implements AutoCloseable {
  private final long parting;
  private final Link leader;
  private final Map<Integer, ActorRef<PartitionActor.Command>> partitions = new HashMap<>();
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();
  private final ActorRef<MeetingActor.FromPartition> relay;
  private final Queue<Runnable> awaitingLane = new ArrayDeque<>();
  private int idleLanes;
  private volatile CompletableFuture<Object> sharedReply = new CompletableFuture<>();

  HostedPartitions(ActorSystem<?> system, Frame.Open open, ActorGroup actors, Link leader) {
    this.parting = open.parting();
    this.leader = leader;
    idleLanes = open.lanes();
    relay =
        system.systemActorOf(
            Behaviors.receiveMessage(this::onMessage),
            "relay-" + UUID.randomUUID(),
            DispatcherSelector.fromConfig("arenasim.meetings"));
    for (Partition partition : open.partitions()) {
      partitions.put(
          partition.number(),
          PartitionActor.spawn(system, partition, actors, this::askShared, relay, over));
    }
  }

  void onFrame(Frame frame) {
    if (frame instanceof Frame.Go go && go.parting() == parting) {
      onOrder(go.order());
    } else if (frame instanceof Frame.SharedReply reply && reply.parting() == parting) {
      sharedReply.complete(reply.reply().answer());
    }
  }

  @Override
  public void close() {
    over.complete(true);
    relay.tell(new MeetingActor.Stop());
  }

  private void onOrder(PartitionActor.Order order) {
    ActorRef<PartitionActor.Command> partition = requireNonNull(partitions.get(order.partition()));
    if (order instanceof PartitionActor.Advance) {
      onLane(() -> partition.tell(order));
    } else {
      partition.tell(order);
    }
  }

  /** One round trip, as for any actor on another node: no partition is waited for. */
  private Object askShared(int address, Request<?> request) {
    CompletableFuture<Object> reply = new CompletableFuture<>();
    sharedReply = reply;
    leader.send(new Frame.AskShared(parting, address, request));
    CompletableFuture.anyOf(reply, over).join();
    if (!reply.isDone()) {
      throw new CancellationException("the run is over");
    }
    return reply.join();
  }

  private Behavior<MeetingActor.FromPartition> onMessage(MeetingActor.FromPartition message) {
    try {
      if (message instanceof MeetingActor.Told told) {
        if (told.report() instanceof PartitionReport.Stopped) {
          onLaneFreed();
        }
        leader.send(new Frame.Reported(parting, told.report()));
      } else if (message instanceof MeetingActor.Crashed crashed) {
        fail(crashed.cause());
      } else {
        return Behaviors.stopped();
      }
    } catch (RuntimeException | VirtualMachineError e) {
      fail(e);
    }
    return Behaviors.same();
  }

  private synchronized void onLane(Runnable start) {
    if (idleLanes > 0) {
      idleLanes--;
      start.run();
    } else {
      awaitingLane.add(start);
    }
  }

  private synchronized void onLaneFreed() {
    idleLanes++;
    if (!awaitingLane.isEmpty()) {
      onLane(awaitingLane.remove());
    }
  }

  private void fail(Throwable cause) {
    leader.send(new Frame.Failed(false, "a node failed: " + cause));
  }
}
