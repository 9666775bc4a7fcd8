package io.arenasim.experiments.partition;

import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Waking;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.PeakMeter;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.PartitionReport.LastPause;
import io.arenasim.experiments.partition.PartitionReport.Predicted;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run's partitions from one common instant to the next. It lets them use the shared actors
 * in the order of their turns, and gives each node's lanes to the partitions furthest behind.
 *
 * <p>Every actor gets the requests that one event queue would have given it, in the same order,
 * unless a partition asks for an actor out of its reach, has a thread woken that it may have
 * passed, or predicted a reply wrongly. Each of those ends in a {@link Rerun}.
 */
public final class Round {
  /**
   * @param events pairs of time and thread
   * @param meetingNs what a meeting costs the host
   * @param toleranceNs by how much meetings may cost more than the work between them
   * @param leadersLanes how many of the leading node's lanes to use
   */
  public record Terms(
      long[] events,
      long untilNs,
      long meetingNs,
      long toleranceNs,
      int stretchesPerReport,
      int leadersLanes) {}

  /**
   * @param isCut whether it ended early, as the partitions had better join
   */
  public record Outcome(long[] events, List<LastPause> threads, Effort effort, boolean isCut) {}

  /** After this much work without a call a run joins, for only then can a stall be seen. */
  public static final long MAX_FRUITLESS_NS = 100_000_000;

  private final Partitioning partitioning;
  private final Terms terms;
  private final ActorGroup shared;
  private final PeakMeter live;
  private final Consumer<PartitionActor.Order> partitions;
  private final List<PartitionState> states;
  private final int[] idleLanes;
  private final Map<Integer, LastPause> lastPauses = new TreeMap<>();

  private Effort effort = Effort.NONE;
  private long lossNs;
  private long fruitlessNs;
  private boolean isCut;
  private long meetings;

  /** No partition is known to have taken a turn at this time or later. */
  private long frontierNs;

  Round(
      Partitioning partitioning,
      Terms terms,
      ActorGroup shared,
      PeakMeter live,
      Consumer<PartitionActor.Order> partitions) {
    this.partitioning = partitioning;
    this.terms = terms;
    this.shared = shared;
    this.live = live;
    this.partitions = partitions;
    states = partitioning.partitions().stream().map(PartitionState::new).toList();
    // Another node queues one partition more, so that no lane idles for a round trip.
    idleLanes = IntStream.of(partitioning.lanes()).map(lanes -> lanes + 1).toArray();
    idleLanes[0] = terms.leadersLanes();
    for (int at = 0; at < terms.events().length; at += 2) {
      wake((int) terms.events()[at + 1], terms.events()[at]);
    }
  }

  void onReport(PartitionReport report) {
    PartitionState state = states.get(report.partition());
    if (report instanceof PartitionReport.Progress progress) {
      onProgress(state, progress);
    } else if (report instanceof PartitionReport.Met met) {
      onMet(state, met);
    } else if (report instanceof PartitionReport.Stopped stopped) {
      idleLanes[state.partition.node()]++;
      onStopped(state, stopped);
    } else {
      PartitionReport.Aborted aborted = (PartitionReport.Aborted) report;
      noteTaken(aborted.last());
      throw conflict(aborted.reason());
    }
  }

  /** Does all that the reports so far allow. Null while the round goes on. */
  @Nullable Outcome proceed() {
    PartitionState slowest = slowest();
    for (Predicted next = slowest.takeUnserved(); next != null; next = slowest.takeUnserved()) {
      serve(next);
      slowest = slowest();
    }
    long untilNs = isCut ? Math.min(frontierNs, terms.untilNs()) : terms.untilNs();
    if (slowest.awaitsMeetingBefore(untilNs)) {
      partitions.accept(slowest.meet());
    }
    giveOutLanes(untilNs, slowest.clock());
    long reportedNs = Turn.NEVER;
    boolean goesOn = false;
    for (PartitionState state : states) {
      reportedNs = Math.min(reportedNs, state.reportedUntilNs());
      goesOn |= state.isDueBefore(untilNs);
    }
    live.settle(Math.min(reportedNs, terms.untilNs()));
    return goesOn ? null : outcome();
  }

  private void onProgress(PartitionState state, PartitionReport.Progress progress) {
    state.onProgress(progress);
    for (LiveChanges changes : progress.live()) {
      live.add(changes);
    }
    Effort more = progress.effort();
    effort = effort.plus(more);
    lossNs = Math.max(0, lossNs - more.workNs());
    fruitlessNs = more.calls() > 0 ? 0 : fruitlessNs + more.workNs();
    isCut |= fruitlessNs > MAX_FRUITLESS_NS;
  }

  private void onStopped(PartitionState state, PartitionReport.Stopped stopped) {
    onProgress(state, stopped.progress());
    state.onStopped(stopped);
    noteTaken(stopped.last());
    for (LastPause last : stopped.threads()) {
      lastPauses.put(last.thread(), last);
    }
  }

  private void onMet(PartitionState state, PartitionReport.Met met) {
    Turn turn = state.clock();
    onStopped(state, met.stopped());
    wakeAfter(turn, met.wakes());
    meetings++;
    lossNs += terms.meetingNs();
    isCut |= met.hasExchangeWoken() || lossNs > terms.toleranceNs();
  }

  private void noteTaken(Turn turn) {
    frontierNs = Math.max(frontierNs, turn.atNs() + 1);
  }

  private PartitionState slowest() {
    PartitionState slowest = states.get(0);
    for (PartitionState state : states) {
      slowest = state.clock().isBefore(slowest.clock()) ? state : slowest;
    }
    return slowest;
  }

  private void giveOutLanes(long untilNs, Turn slowest) {
    while (true) {
      PartitionState first = null;
      for (PartitionState state : states) {
        if (idleLanes[state.partition.node()] > 0
            && state.isReady(untilNs, slowest)
            && (first == null || state.clock().isBefore(first.clock()))) {
          first = state;
        }
      }
      if (first == null) {
        return;
      }
      idleLanes[first.partition.node()]--;
      partitions.accept(first.start(untilNs, meetings > 0 ? 1 : terms.stretchesPerReport()));
    }
  }

  private void serve(Predicted predicted) {
    noteTaken(predicted.turn());
    Object answer = shared.route(predicted.address(), predicted.request());
    if (answer instanceof Waking waking) {
      wakeAfter(predicted.turn(), waking.events());
      answer = waking.reply();
    }
    if (!answer.equals(predicted.request().expectedReply())) {
      throw conflict("the reply to " + predicted.request() + " was " + answer);
    }
  }

  private void wakeAfter(Turn turn, long[] events) {
    for (int at = 0; at < events.length; at += 2) {
      if (events[at] <= turn.atNs()) {
        throw conflict("thread " + events[at + 1] + " was woken without delay");
      }
      wake((int) events[at + 1], events[at]);
    }
  }

  private void wake(int thread, long atNs) {
    PartitionState owner = ownerOf(thread);
    if (!owner.mayWake(atNs)) {
      throw conflict("thread " + thread + " was woken after its partition had gone on");
    }
    owner.wake(thread, atNs);
  }

  private PartitionState ownerOf(int thread) {
    int owner = partitioning.ownerOf(Address.thread(thread));
    if (owner == Partitioning.NOBODY) {
      throw conflict("thread " + thread + " was started");
    }
    return states.get(owner);
  }

  private Outcome outcome() {
    LongArrayList events = new LongArrayList();
    states.forEach(state -> events.addElements(events.size(), state.drainEvents()));
    return new Outcome(
        events.toLongArray(),
        new ArrayList<>(lastPauses.values()),
        effort.withAtLeast(meetings, partitioning.predicts()),
        isCut);
  }

  private Rerun conflict(String reason) {
    long slowestNs = slowest().clock().atNs();
    return Rerun.joined(reason, Math.max(frontierNs, slowestNs == Turn.NEVER ? 0 : slowestNs));
  }
}
