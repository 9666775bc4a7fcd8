package io.arenasim.experiments.partition;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.AskPattern;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.time.PeakMeter;
import io.arenasim.io.FailureException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A run while it is in partitions. During a round, each partition's lane has its actors, and the
 * meeting actor lends the shared ones to a partition at a time; between rounds all belong to the
 * caller again.
 */
public final class PartedRun implements AutoCloseable {
  private static final AtomicLong OPENED = new AtomicLong();

  private final ActorSystem<?> system;
  private final Partitioning partitioning;
  private final ActorRef<MeetingActor.Command> meetings;
  private final List<Consumer<PartitionActor.Order>> partitions = new ArrayList<>();
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();

  public PartedRun(
      ActorSystem<?> system,
      Partitioning partitioning,
      ActorGroup actors,
      PeakMeter live,
      @Nullable RemoteNodes nodes) {
    this.system = system;
    this.partitioning = partitioning;
    meetings =
        system.systemActorOf(
            MeetingActor.create(
                terms -> new Round(partitioning, terms, actors, live, this::send), actors),
            "meetings-" + OPENED.incrementAndGet(),
            DispatcherSelector.fromConfig("arenasim.meetings"));
    Consumer<PartitionActor.Order> far =
        nodes == null
            ? null
            : nodes.open(partitioning.partitions(), meetings.narrow(), system.scheduler());
    for (Partition partition : partitioning.partitions()) {
      partitions.add(
          partition.node() == 0
              ? PartitionActor.spawn(
                      system, partition, actors, actors::route, meetings.narrow(), over)
                  ::tell
              : requireNonNull(far));
    }
  }

  public Partitioning partitioning() {
    return partitioning;
  }

  public Round.Outcome run(Round.Terms terms) {
    MeetingActor.Ending ending;
    try {
      ending =
          AskPattern.<MeetingActor.Command, MeetingActor.Ending>ask(
                  meetings,
                  replyTo -> new MeetingActor.Begin(terms, replyTo),
                  MeetingActor.PATIENCE,
                  system.scheduler())
              .toCompletableFuture()
              .get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("the run was stopped", e);
    } catch (ExecutionException e) {
      throw new FailureException("the run was stopped", e);
    }
    if (ending.failure() instanceof Error error) {
      throw error;
    }
    if (ending.failure() instanceof RuntimeException exception) {
      throw exception;
    }
    return requireNonNull(ending.outcome());
  }

  @Override
  public void close() {
    over.complete(true);
    meetings.tell(new MeetingActor.Stop());
  }

  private void send(PartitionActor.Order order) {
    partitions.get(order.partition()).accept(order);
  }
}
