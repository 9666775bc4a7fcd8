package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.ActorGroup;
import io.arenasim.experiments.run.ActorFactory;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import org.jspecify.annotations.Nullable;

/** A node that hosts some of a run's threads and arenas. It never opens a trace. */
public final class Follower {
  private final ActorSystem<?> system;
  private final Experiment experiment;
  private final Link link;
  private final RequestChannel leader;
  private @Nullable ActorGroup actors;
  private @Nullable HostedPartitions partitions;

  private Follower(ActorSystem<?> system, Experiment experiment, Link link) {
    this.system = system;
    this.experiment = experiment;
    this.link = link;
    leader =
        new RequestChannel(
            link, (address, request) -> requireNonNull(actors).routeHere(address, request));
  }

  /** Serves the leader on the calling thread until the run is over. */
  public static void serve(ActorSystem<?> system, Experiment experiment, Link link) {
    Follower follower = new Follower(system, experiment, link);
    try {
      for (Frame frame = follower.leader.serveRequests();
          !(frame instanceof Frame.End || frame instanceof Frame.Failed);
          frame = follower.leader.serveRequests()) {
        follower.onFrame(frame);
      }
    } finally {
      follower.forgetActors();
    }
  }

  private void onFrame(Frame frame) {
    if (frame instanceof Frame.Begin begin) {
      onBegin(begin);
    } else if (frame instanceof Frame.Adopt adopt) {
      onAdopt(adopt);
    } else if (frame instanceof Frame.Open open) {
      stopPartitions();
      partitions = new HostedPartitions(system, open, requireNonNull(actors), link);
    } else if (partitions != null) {
      partitions.onFrame(frame);
    }
  }

  private void onBegin(Frame.Begin begin) {
    forgetActors();
    ActorFactory factory =
        new ActorFactory(
            experiment.setup(), ActorFactory.workloadOf(experiment), null, begin.keepsJournal());
    actors = new ActorGroup(system, factory, leader::ask);
  }

  private void onAdopt(Frame.Adopt adopt) {
    forgetActors();
    IntOpenHashSet kept = new IntOpenHashSet(adopt.addresses());
    actors = Runs.actorsBefore(system, experiment, adopt.pauseNs());
    actors.giveUp(address -> !kept.contains(address), leader::ask);
  }

  private void forgetActors() {
    stopPartitions();
    if (actors != null) {
      actors.close();
      actors = null;
    }
  }

  private void stopPartitions() {
    if (partitions != null) {
      partitions.close();
      partitions = null;
    }
  }
}
