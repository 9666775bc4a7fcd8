package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.Lane;
import io.arenasim.engine.Request;
import io.arenasim.engine.time.EventSchedule;
import io.arenasim.experiments.run.ActorFactory;
import io.arenasim.experiments.spec.Experiment;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** A node that hosts some of a run's threads and arenas, and learns the time from the leader. */
public final class Follower {
  private final RequestChannel leader;
  private final LongArrayList wakes = new LongArrayList();
  private final LiveLog live = new LiveLog();
  private @Nullable Lane lane;
  private long horizonNs;
  private long nextNs;
  private int nextThread;

  private Follower(Link link) {
    leader = new RequestChannel(link, new Guest());
  }

  /** Serves the leader on the calling thread until the run is over. It never opens a trace. */
  public static void serve(ActorSystem<?> system, Experiment experiment, Link link) {
    if (link.receive() instanceof Frame.Begin begin) {
      ActorFactory factory =
          new ActorFactory(
              experiment.setup(), ActorFactory.workloadOf(experiment), null, begin.keepsJournal());
      new Follower(link).serve(system, factory);
    }
  }

  private void serve(ActorSystem<?> system, ActorFactory factory) {
    try (Lane opened = new Lane(system, new RemoteSchedule(), factory, new ViaLeader())) {
      lane = opened;
      leader.serveRequests();
    }
  }

  private final class ViaLeader implements Lane.RemoteActors {
    @Override
    public boolean serves(int address) {
      return true;
    }

    @Override
    public <R> R ask(int address, Request<R> request) {
      return leader.ask(address, request);
    }
  }

  /**
   * Only one node runs at a time, so the leader's last word, with this node's own wakes, is exact.
   */
  private final class RemoteSchedule implements EventSchedule {
    @Override
    public void wake(int thread, long atNs) {
      wakes.add(thread);
      wakes.add(atNs);
      if (isTurn(thread, atNs)) {
        nextNs = atNs;
        nextThread = thread;
      }
    }

    @Override
    public long horizonNs() {
      return horizonNs;
    }

    @Override
    public boolean isTurn(int thread, long atNs) {
      return EventSchedule.isBefore(atNs, thread, nextNs, nextThread);
    }

    @Override
    public void awaitTurn(int thread, long atNs) {
      if (!isTurn(thread, atNs)) {
        leader.call(new Frame.AwaitTurn(effects(), thread, atNs));
      }
    }

    @Override
    public void liveChanged(long atNs, long bytes) {
      live.add(atNs, bytes);
    }
  }

  private Frame.News effects() {
    Frame.Effects effects = new Frame.Effects(wakes.toLongArray(), live.drain());
    wakes.clear();
    return effects;
  }

  private final class Guest implements RequestChannel.Party {
    @Override
    public Frame.News tell() {
      return effects();
    }

    @Override
    public void hear(Frame.News news) {
      Frame.Bounds bounds = (Frame.Bounds) news;
      horizonNs = bounds.horizonNs();
      nextNs = bounds.nextNs();
      nextThread = bounds.nextThread();
    }

    @Override
    public Object serve(Frame request) {
      Frame.Ask ask = (Frame.Ask) request;
      return requireNonNull(lane).askHere(ask.address(), ask.request());
    }
  }
}
