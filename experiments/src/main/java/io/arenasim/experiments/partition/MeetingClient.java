package io.arenasim.experiments.partition;

import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Request;
import io.arenasim.engine.Waking;
import io.arenasim.experiments.partition.PartitionReport.Predicted;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * A partition's way to the actors outside it. At a meeting it asks the shared ones; at any other
 * time it can only take an expected reply. A request that is neither ends the partition.
 */
final class MeetingClient implements ActorGroup.Outside {
  private final Partition partition;
  private final ActorGroup.Outside shared;
  private final IntOpenHashSet members;
  private final ActorGroup actors;
  private final List<Predicted> predicted = new ArrayList<>();
  private final LongArrayList othersWakes = new LongArrayList();

  private boolean isMeeting;
  private boolean hasExchangeWoken;

  MeetingClient(Partition partition, ActorGroup node, ActorGroup.Outside shared) {
    this.partition = partition;
    this.shared = shared;
    members = new IntOpenHashSet(partition.addresses());
    actors = node.part(partition.addresses(), this);
  }

  /** The partition's own. */
  ActorGroup actors() {
    return actors;
  }

  void beginMeeting() {
    isMeeting = true;
    hasExchangeWoken = false;
    othersWakes.clear();
  }

  PartitionReport.Met endMeeting(PartitionReport.Stopped stopped) {
    isMeeting = false;
    return new PartitionReport.Met(stopped, othersWakes.toLongArray(), hasExchangeWoken);
  }

  @Override
  public Object route(int address, Request<?> request) {
    if (isMeeting && Address.isShared(address)) {
      Object answer = shared.route(address, request);
      return answer instanceof Waking waking ? keepOwnWakes(address, waking) : answer;
    }
    Object expected = partition.predicts() ? request.expectedReply() : null;
    if (expected == null) {
      throw new IllegalStateException(
          "thread " + actors.lastTurn().thread() + " needed " + Address.nameOf(address));
    }
    predicted.add(new Predicted(actors.lastTurn(), address, request));
    return expected;
  }

  Predicted[] drainPredicted() {
    Predicted[] drained = predicted.toArray(Predicted[]::new);
    predicted.clear();
    return drained;
  }

  private Object keepOwnWakes(int address, Waking waking) {
    hasExchangeWoken |= address == Address.EXCHANGE;
    LongArrayList own = new LongArrayList();
    long[] events = waking.events();
    for (int at = 0; at < events.length; at += 2) {
      LongArrayList wakes =
          members.contains(Address.thread((int) events[at + 1])) ? own : othersWakes;
      wakes.addElements(wakes.size(), events, at, 2);
    }
    return own.isEmpty() ? waking.reply() : new Waking(waking.reply(), own.toLongArray());
  }
}
