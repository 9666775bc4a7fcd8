package io.arenasim.experiments.partition;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.PartitionReport.Outbound;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the leader knows of one partition during a round. */
final class PartitionState {
  enum Phase {
    /** It has no lane, and its events are here. */
    STOPPED,
    RUNNING,
    /** It waits at a meeting for the others to pass its turn. */
    WAITING,
    /** Its meeting is over, and it waits for a lane. */
    SERVED
  }

  /** Its live changes pile up until the slowest partition has passed them, so this bounds them. */
  private static final int MAX_ADVANCES_AHEAD = 4;

  final Partition partition;

  private final EventQueue events = new EventQueue();
  private final Deque<Outbound> unserved = new ArrayDeque<>();
  private final Deque<Turn> latestStops = new ArrayDeque<>();
  private Phase phase = Phase.STOPPED;
  private Turn next = events.first();
  private Turn last = new Turn(-1, 0);
  private long reportedUntilNs = Turn.NEVER;
  private @Nullable Consumer<MeetingActor.Served> replyTo;
  private @Nullable Object reply;

  PartitionState(Partition partition) {
    this.partition = partition;
  }

  Phase phase() {
    return phase;
  }

  /** No request of this partition that is still to be served comes before this turn. */
  Turn clock() {
    return unserved.isEmpty() ? next : unserved.getFirst().turn();
  }

  /** All its changes in live bytes before this time have been reported. */
  long reportedUntilNs() {
    return Math.min(reportedUntilNs, clock().atNs());
  }

  /** Whether a thread can still be added to its queue at this time, and be run in order. */
  boolean mayWake(long atNs) {
    return phase == Phase.STOPPED && last.atNs() < atNs;
  }

  void wake(int thread, long atNs) {
    events.add(atNs, thread);
    next = events.first();
    reportedUntilNs = next.atNs();
  }

  boolean isDueBefore(long untilNs) {
    return phase != Phase.STOPPED || next.atNs() < untilNs;
  }

  /** Whether it would use a lane now. */
  boolean isReady(long untilNs, Turn slowest) {
    if (phase != Phase.STOPPED) {
      return phase == Phase.SERVED;
    }
    boolean isFarAhead =
        latestStops.size() == MAX_ADVANCES_AHEAD
            && slowest.isBefore(latestStops.getFirst())
            && slowest.isBefore(next);
    return next.atNs() < untilNs && !isFarAhead;
  }

  /** Lets it go on from where it stopped or met. */
  void run(
      long untilNs,
      int stretchesPerReport,
      boolean mustStop,
      Consumer<PartitionActor.Advance> partitions) {
    boolean hasMet = phase == Phase.SERVED;
    phase = Phase.RUNNING;
    if (hasMet) {
      requireNonNull(replyTo).accept(new MeetingActor.Served(requireNonNull(reply), mustStop));
    } else {
      partitions.accept(
          new PartitionActor.Advance(
              partition.number(), events.drain(), untilNs, stretchesPerReport));
    }
  }

  void onProgress(PartitionReport.Progress progress) {
    Collections.addAll(unserved, progress.predicted());
    next = progress.next();
    reportedUntilNs = next.atNs();
  }

  void onMeeting(PartitionReport.Meeting meeting, Consumer<MeetingActor.Served> whoAsked) {
    Collections.addAll(unserved, meeting.predicted());
    unserved.add(meeting.asked());
    next = meeting.asked().turn();
    replyTo = whoAsked;
    phase = Phase.WAITING;
  }

  void onStopped(PartitionReport.Stopped stopped) {
    events.addAll(stopped.events());
    next = events.first();
    last = stopped.last();
    phase = Phase.STOPPED;
    if (latestStops.size() == MAX_ADVANCES_AHEAD) {
      latestStops.removeFirst();
    }
    latestStops.add(next.atNs() == Turn.NEVER ? last : next);
  }

  @Nullable Outbound takeUnserved() {
    return unserved.poll();
  }

  /** Whether the request just taken is the one that it waits for, and no predicted one. */
  boolean awaitsReply() {
    return phase == Phase.WAITING && unserved.isEmpty();
  }

  void onServed(Object answer) {
    reply = answer;
    phase = Phase.SERVED;
  }

  long[] drainEvents() {
    return events.drain();
  }
}
