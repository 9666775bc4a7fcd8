package io.arenasim.experiments.partition;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Request;
import io.arenasim.experiments.partition.PartitionReport.Outbound;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A partition's way to the actors outside it. */
final class MeetingClient implements ActorGroup.Outside {
  private final Partition partition;
  private final ActorRef<MeetingActor.FromPartition> leader;
  private final Scheduler scheduler;
  private final CompletableFuture<?> over;
  private final List<Outbound> predicted = new ArrayList<>();

  private @Nullable ActorGroup actors;
  private @Nullable EventLoop loop;
  private boolean mustStop;

  MeetingClient(
      Partition partition,
      ActorRef<MeetingActor.FromPartition> leader,
      Scheduler scheduler,
      CompletableFuture<?> over) {
    this.partition = partition;
    this.leader = leader;
    this.scheduler = scheduler;
    this.over = over;
  }

  /** Names the partition's own actors and loop, which are made with this client. */
  void serve(ActorGroup ownActors, EventLoop ownLoop) {
    actors = ownActors;
    loop = ownLoop;
  }

  void beginAdvance() {
    mustStop = false;
  }

  boolean mayGoOn() {
    return !mustStop && !over.isDone();
  }

  @Override
  public Object route(int address, Request<?> request) {
    Outbound outbound = new Outbound(requireNonNull(actors).lastTurn(), address, request);
    Object expected = partition.predicts() ? request.expectedReply() : null;
    if (expected != null) {
      predicted.add(outbound);
      return expected;
    }
    PartitionReport.Meeting meeting =
        new PartitionReport.Meeting(partition.number(), drainPredicted(), outbound);
    CompletableFuture<MeetingActor.Served> reply = MeetingActor.ask(leader, meeting, scheduler);
    CompletableFuture.anyOf(reply, over).join();
    if (!reply.isDone()) {
      throw new CancellationException("the run is over");
    }
    // The stretch ends, so that other partitions soon learn that this one has passed the meeting.
    requireNonNull(loop).endStretch();
    mustStop |= reply.join().mustStop();
    return reply.join().reply();
  }

  Outbound[] drainPredicted() {
    Outbound[] drained = predicted.toArray(Outbound[]::new);
    predicted.clear();
    return drained;
  }

  void tell(PartitionReport report) {
    leader.tell(new MeetingActor.Told(report));
  }

  void crash(Error cause) {
    leader.tell(new MeetingActor.Crashed(cause));
  }
}
