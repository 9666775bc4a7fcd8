package io.arenasim.experiments.partition;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.time.EventQueue;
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

  /**
   * Runs these events for a few stretches, or until only those from {@code untilNs} on are left.
   *
   * @param events pairs of time and thread
   * @param stretchesPerReport more than one while meetings are rare, so that few wait for a report
   * @param meets whether the first event is a meeting: all others have passed it, and until it is
   *     reported, the shared actors are this partition's alone
   */
  public record Advance(
      int partition, long[] events, long untilNs, int stretchesPerReport, boolean meets)
      implements Command {}

  private record Stop() implements Command {}

  private static final int STRETCHES_PER_ADVANCE = 16;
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
    if (!(command instanceof Advance advance)) {
      return Behaviors.stopped();
    }
    try {
      onAdvance(advance);
    } catch (RuntimeException e) {
      Turn last = client.actors().lastTurn();
      report(new PartitionReport.Aborted(partition.number(), last, e.toString()));
    } catch (VirtualMachineError | LinkageError | AssertionError e) {
      leader.tell(new MeetingActor.Crashed(e));
    }
    return Behaviors.same();
  }

  private void onAdvance(Advance advance) {
    EventQueue queue = loop.queue();
    queue.addAll(advance.events());
    long untilNs = advance.untilNs();
    long stretchNs = partition.stretchNs() * advance.stretchesPerReport();
    PartitionReport.Progress progress;
    if (advance.meets()) {
      client.beginMeeting();
      progress = progressOf(loop.runMeeting());
      PartitionReport.Met met = client.endMeeting();
      report(met);
      // Once the exchange has woken a thread, the run joins.
      untilNs = met.hasExchangeWoken() ? 0 : untilNs;
    } else {
      progress = progressOf(loop.runStretch(untilNs, stretchNs));
    }
    for (int stretches = advance.stretchesPerReport();
        stretches < STRETCHES_PER_ADVANCE
            && queue.firstNs() < untilNs
            && !loop.awaitsMeeting()
            && !over.isDone();
        stretches += advance.stretchesPerReport()) {
      report(progress);
      progress = progressOf(loop.runStretch(untilNs, stretchNs));
    }
    Turn last = client.actors().lastTurn();
    report(
        new PartitionReport.Stopped(
            progress, queue.drain(), last, loop.awaitsMeeting(), drainPauses()));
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

  private LastPause[] drainPauses() {
    LastPause[] threads =
        lastPauses.int2ObjectEntrySet().stream()
            .map(last -> new LastPause(last.getIntKey(), last.getValue()))
            .toArray(LastPause[]::new);
    lastPauses.clear();
    return threads;
  }

  private void report(PartitionReport report) {
    leader.tell(new MeetingActor.Told(report));
  }
}
