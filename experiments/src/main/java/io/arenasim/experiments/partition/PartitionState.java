package io.arenasim.experiments.partition;

import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.PartitionReport.Predicted;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What the leader knows of one partition during a round. */
final class PartitionState {
  /** Its live changes pile up until the slowest partition has passed them, so this bounds them. */
  private static final int MAX_ADVANCES_AHEAD = 4;

  final Partition partition;

  private final EventQueue events = new EventQueue();
  private final Deque<Predicted> unserved = new ArrayDeque<>();
  private final Deque<Turn> latestStops = new ArrayDeque<>();
  private Turn next = events.first();
  private Turn clock = next;
  private Turn last = new Turn(-1, 0);
  private long reportedUntilNs = Turn.NEVER;

  /** While it is not, its events are here. */
  private boolean isRunning;

  private boolean awaitsMeeting;

  PartitionState(Partition partition) {
    this.partition = partition;
  }

  /** No request of this partition that is still to be served comes before this turn. */
  Turn clock() {
    return clock;
  }

  /** All its changes in live bytes before this time have been reported. */
  long reportedUntilNs() {
    return Math.min(reportedUntilNs, clock().atNs());
  }

  /** Whether a thread can still be added to its queue at this time, and be run in order. */
  boolean mayWake(long atNs) {
    return !isRunning && last.atNs() < atNs;
  }

  void wake(int thread, long atNs) {
    events.add(atNs, thread);
    setNext(events.first());
    reportedUntilNs = next.atNs();
  }

  boolean isDueBefore(long untilNs) {
    return isRunning || next.atNs() < untilNs;
  }

  /** Whether it would use a lane now. */
  boolean isReady(long untilNs, Turn slowest) {
    if (isRunning || awaitsMeeting) {
      return false;
    }
    boolean isFarAhead =
        latestStops.size() == MAX_ADVANCES_AHEAD
            && slowest.isBefore(latestStops.getFirst())
            && slowest.isBefore(next);
    return next.atNs() < untilNs && !isFarAhead;
  }

  /** The message that lets it go on. */
  PartitionActor.Advance start(long untilNs, int stretchesPerReport) {
    isRunning = true;
    return new PartitionActor.Advance(
        partition.number(), events.drain(), untilNs, stretchesPerReport);
  }

  boolean awaitsMeetingBefore(long untilNs) {
    return !isRunning && awaitsMeeting && next.atNs() < untilNs;
  }

  PartitionActor.Meet meet() {
    isRunning = true;
    return new PartitionActor.Meet(partition.number(), events.drain());
  }

  void onProgress(PartitionReport.Progress progress) {
    Collections.addAll(unserved, progress.predicted());
    setNext(progress.next());
    reportedUntilNs = next.atNs();
  }

  void onStopped(PartitionReport.Stopped stopped) {
    events.addAll(stopped.events());
    setNext(events.first());
    last = stopped.last();
    isRunning = false;
    awaitsMeeting = stopped.awaitsMeeting();
    if (latestStops.size() == MAX_ADVANCES_AHEAD) {
      latestStops.removeFirst();
    }
    latestStops.add(next.atNs() == Turn.NEVER ? last : next);
  }

  @Nullable Predicted takeUnserved() {
    Predicted taken = unserved.poll();
    setNext(next);
    return taken;
  }

  long[] drainEvents() {
    return events.drain();
  }

  /** The clock is kept, since the leader compares them all for each request that it serves. */
  private void setNext(Turn turn) {
    next = turn;
    clock = unserved.isEmpty() ? next : unserved.getFirst().turn();
  }
}
