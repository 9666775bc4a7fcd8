package io.arenasim.experiments.partition;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.PartitionReport.LastPause;
import io.arenasim.threads.SharedAccess;
import io.arenasim.threads.ThreadActor;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Runs one partition whenever it is given a lane. It knows nothing of the other partitions. */
public final class PartitionActor {
  /** What a partition can be told. */
  public sealed interface Command {}

  /** What the leader tells it. The events are pairs of time and thread. */
  public sealed interface Order extends Command {
    int partition();

    long[] events();
  }

  /**
   * Runs these events for a few stretches, or until only those from {@code untilNs} on are left.
   *
   * @param stretchesPerReport more than one while meetings are rare, so that few wait for a report
   */
  public record Advance(int partition, long[] events, long untilNs, int stretchesPerReport)
      implements Order {}

  /**
   * Takes the first turn alone, which all other partitions have passed. Until it is reported, the
   * shared actors are this partition's. One turn is too short to need a lane.
   */
  public record Meet(int partition, long[] events) implements Order {}

  private record Stop() implements Command {}

  private static final AtomicLong SPAWNED = new AtomicLong();

  /**
   * @param node holds the partition's threads and arenas
   * @param shared the way to the kernel, the globals and the exchange
   * @param over stops the actor when it completes
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Telling an actor never fails.
  public static ActorRef<Command> spawn(
      ActorSystem<?> system,
      Partition partition,
      ActorGroup node,
      ActorGroup.Outside shared,
      ActorRef<MeetingActor.FromPartition> leader,
      CompletableFuture<?> over) {
    MeetingClient client = new MeetingClient(partition, node, shared);
    PartitionActor actor = new PartitionActor(partition, client, leader, over);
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
  private final ActorRef<MeetingActor.FromPartition> leader;
  private final CompletableFuture<?> over;
  private final EventLoop loop;
  private final Int2ObjectOpenHashMap<ThreadActor.Paused> lastPauses =
      new Int2ObjectOpenHashMap<>();
  private Effort reported = Effort.NONE;

  private PartitionActor(
      Partition partition,
      MeetingClient client,
      ActorRef<MeetingActor.FromPartition> leader,
      CompletableFuture<?> over) {
    this.partition = partition;
    this.client = client;
    this.leader = leader;
    this.over = over;
    SharedAccess access = partition.predicts() ? SharedAccess.OWN_CORE : SharedAccess.NONE;
    loop = new EventLoop(client.actors(), EventLoop.LEAD_NS, access, lastPauses::put);
  }

  private Behavior<Command> onCommand(Command command) {
    if (!(command instanceof Order order)) {
      return Behaviors.stopped();
    }
    try {
      loop.queue().addAll(order.events());
      report(order instanceof Advance advance ? onAdvance(advance) : onMeet());
    } catch (RuntimeException e) {
      Turn last = client.actors().lastTurn();
      report(new PartitionReport.Aborted(partition.number(), last, e.toString()));
    } catch (VirtualMachineError | LinkageError | AssertionError e) {
      leader.tell(new MeetingActor.Crashed(e));
    }
    return Behaviors.same();
  }

  private PartitionReport.Stopped onAdvance(Advance advance) {
    long untilNs = advance.untilNs();
    long stretchNs = partition.stretchNs() * advance.stretchesPerReport();
    PartitionReport.Progress progress = progressOf(loop.runStretch(untilNs, stretchNs));
    for (int stretches = advance.stretchesPerReport();
        stretches < partition.stretchesPerAdvance()
            && loop.queue().firstNs() < untilNs
            && !loop.awaitsMeeting()
            && !over.isDone();
        stretches += advance.stretchesPerReport()) {
      report(progress);
      progress = progressOf(loop.runStretch(untilNs, stretchNs));
    }
    return stopAfter(progress);
  }

  private PartitionReport.Met onMeet() {
    client.beginMeeting();
    return client.endMeeting(stopAfter(progressOf(loop.runMeeting())));
  }

  private PartitionReport.Stopped stopAfter(PartitionReport.Progress progress) {
    LastPause[] threads =
        lastPauses.int2ObjectEntrySet().stream()
            .map(last -> new LastPause(last.getIntKey(), last.getValue()))
            .toArray(LastPause[]::new);
    lastPauses.clear();
    return new PartitionReport.Stopped(
        progress, loop.queue().drain(), client.actors().lastTurn(), loop.awaitsMeeting(), threads);
  }

  private PartitionReport.Progress progressOf(List<LiveChanges> live) {
    Effort before = reported;
    reported = loop.effort();
    return new PartitionReport.Progress(
        partition.number(),
        client.drainPredicted(),
        loop.queue().first(),
        live.toArray(LiveChanges[]::new),
        reported.minus(before));
  }

  private void report(PartitionReport report) {
    leader.tell(new MeetingActor.Told(report));
  }
}
