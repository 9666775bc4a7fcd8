package io.arenasim.experiments.partition;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.experiments.partition.PartitionReport.LastPause;
import io.arenasim.threads.ThreadActor;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Runs one partition whenever it is given a lane. It knows nothing of the other partitions. */
public final class PartitionActor {
  /** What a partition can be told. */
  public sealed interface Command {}

  /**
   * Runs these events for a few stretches, or until only those from {@code untilNs} on are left.
   *
   * @param events pairs of time and thread
   * @param stretchesPerReport more than one while meetings are rare, so that few wait for a report
   */
  public record Advance(int partition, long[] events, long untilNs, int stretchesPerReport)
      implements Command {}

  private record Stop() implements Command {}

  private static final int STRETCHES_PER_ADVANCE = 16;
  private static final AtomicLong SPAWNED = new AtomicLong();

  /**
   * @param node holds the partition's threads and arenas
   * @param over stops the actor when it completes, even in a meeting
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Telling an actor never fails.
  public static ActorRef<Command> spawn(
      ActorSystem<?> system,
      Partition partition,
      ActorGroup node,
      ActorRef<MeetingActor.FromPartition> leader,
      CompletableFuture<?> over) {
    MeetingClient client = new MeetingClient(partition, leader, system.scheduler(), over);
    PartitionActor actor = new PartitionActor(partition, node, client);
    ActorRef<Command> spawned =
        system.systemActorOf(
            Behaviors.receiveMessage(actor::onCommand),
            "partition-" + SPAWNED.incrementAndGet(),
            DispatcherSelector.fromConfig("arenasim.partition"));
    over.thenRun(() -> spawned.tell(new Stop()));
    return spawned;
  }

  private final Partition partition;
  private final MeetingClient client;
  private final ActorGroup actors;
  private final EventLoop loop;
  private final Int2ObjectOpenHashMap<ThreadActor.Paused> lastPauses =
      new Int2ObjectOpenHashMap<>();

  private PartitionActor(Partition partition, ActorGroup node, MeetingClient client) {
    this.partition = partition;
    this.client = client;
    actors = node.part(partition.addresses(), client);
    loop = new EventLoop(actors, EventLoop.LEAD_NS, lastPauses::put);
    client.serve(actors, loop);
  }

  private Behavior<Command> onCommand(Command command) {
    if (!(command instanceof Advance advance)) {
      return Behaviors.stopped();
    }
    try {
      client.tell(onAdvance(advance));
    } catch (RuntimeException e) {
      client.tell(new PartitionReport.Aborted(partition.number(), e.toString()));
    } catch (VirtualMachineError | LinkageError | AssertionError e) {
      client.crash(e);
    }
    return Behaviors.same();
  }

  private PartitionReport.Stopped onAdvance(Advance advance) {
    EventQueue queue = loop.queue();
    queue.addAll(advance.events());
    client.beginAdvance();
    PartitionReport.Progress progress = runStretches(advance);
    for (int stretches = advance.stretchesPerReport();
        stretches < STRETCHES_PER_ADVANCE
            && queue.firstNs() < advance.untilNs()
            && client.mayGoOn();
        stretches += advance.stretchesPerReport()) {
      client.tell(progress);
      progress = runStretches(advance);
    }
    LastPause[] threads =
        lastPauses.int2ObjectEntrySet().stream()
            .map(last -> new LastPause(last.getIntKey(), last.getValue()))
            .toArray(LastPause[]::new);
    lastPauses.clear();
    return new PartitionReport.Stopped(progress, queue.drain(), actors.lastTurn(), threads);
  }

  private PartitionReport.Progress runStretches(Advance advance) {
    Effort before = loop.effort();
    List<LiveChanges> live =
        loop.runStretch(advance.untilNs(), partition.stretchNs() * advance.stretchesPerReport());
    return new PartitionReport.Progress(
        partition.number(),
        client.drainPredicted(),
        loop.queue().first(),
        live.toArray(LiveChanges[]::new),
        loop.effort().minus(before));
  }
}
