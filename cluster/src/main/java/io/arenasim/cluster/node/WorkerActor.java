package io.arenasim.cluster.node;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.receptionist.Receptionist;
import io.arenasim.cluster.wire.Message.Answer;
import io.arenasim.cluster.wire.Message.Assign;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.Follow;
import io.arenasim.cluster.wire.Message.ToClient;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.cluster.wire.Message.ToLink;
import io.arenasim.cluster.wire.Services;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JvmShutdown;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** One lane of a node: simulates assigned runs on its own thread, in the order of their arrival. */
final class WorkerActor extends AbstractBehavior<ToLane> {
  private record Ended(ActorRef<ToClient> client, Answer answer, Path archive) implements ToLane {}

  private record ClientGone(ActorRef<ToClient> client) implements ToLane {}

  private record LeaderGone(ActorRef<ToLink> leader) implements ToLane {}

  /** Made beforehand, for when the heap is too full even to explain a failure. */
  private static final Failed BROKEN_DOWN =
      new Failed("the lane broke down; is the node out of memory?", false);

  static Behavior<ToLane> create(JobExecutor executor) {
    return Behaviors.setup(context -> new WorkerActor(context, executor));
  }

  private final JobExecutor executor;
  private final ExecutorService thread = Executors.newSingleThreadExecutor(Job::laneThread);
  private final Map<ActorRef<ToClient>, Future<?>> accepted = new HashMap<>();
  private final Map<ActorRef<ToClient>, Ended> ended = new HashMap<>();
  private final Map<ActorRef<ToLink>, Thread> followers = new HashMap<>();

  private WorkerActor(ActorContext<ToLane> context, JobExecutor executor) {
    super(context);
    this.executor = executor;
    context
        .getSystem()
        .receptionist()
        .tell(Receptionist.register(Services.LANES, context.getSelf()));
  }

  @Override
  public Receive<ToLane> createReceive() {
    return newReceiveBuilder()
        .onMessage(Assign.class, this::onAssign)
        .onMessage(Ended.class, this::onEnded)
        .onMessage(ClientGone.class, this::onClientGone)
        .onMessage(Follow.class, this::onFollow)
        .onMessage(LeaderGone.class, this::onLeaderGone)
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<ToLane> onAssign(Assign assign) {
    ActorRef<ToClient> client = assign.client();
    Ended earlier = ended.get(client);
    if (earlier != null) {
      client.tell(earlier.answer());
    } else if (!accepted.containsKey(client)) {
      getContext().watchWith(client, new ClientGone(client));
      ActorRef<ToLane> self = getContext().getSelf();
      ActorSystem<Void> system = getContext().getSystem();
      Path archive = executor.work().freshPath();
      Ended brokenDown = new Ended(client, BROKEN_DOWN, archive);
      Runnable run =
          () -> {
            Ended end = brokenDown;
            try {
              end = new Ended(client, executor.carryOut(assign, system, archive), archive);
            } finally {
              self.tell(end);
            }
          };
      accepted.put(client, thread.submit(run));
    }
    return this;
  }

  private Behavior<ToLane> onEnded(Ended run) {
    // A node that is stopping sends no failure: the launcher reassigns the run when it has left.
    if (accepted.containsKey(run.client()) && !JvmShutdown.hasBegun()) {
      ended.put(run.client(), run);
      run.client().tell(run.answer());
    } else {
      WorkFolder.discard(run.archive());
    }
    return this;
  }

  private Behavior<ToLane> onClientGone(ClientGone gone) {
    Optional.ofNullable(accepted.remove(gone.client())).ifPresent(run -> run.cancel(true));
    Optional.ofNullable(ended.remove(gone.client()))
        .ifPresent(run -> WorkFolder.discard(run.archive()));
    return this;
  }

  /**
   * Hosts part of a run across nodes on a new thread, not the lane's: two such runs that each held
   * one node's lane and waited for the other's would deadlock.
   */
  private Behavior<ToLane> onFollow(Follow follow) {
    if (!followers.containsKey(follow.leader())) {
      getContext().watchWith(follow.leader(), new LeaderGone(follow.leader()));
      ActorSystem<Void> system = getContext().getSystem();
      Thread follower = Job.laneThread(() -> executor.follow(follow, system));
      followers.put(follow.leader(), follower);
      follower.start();
    }
    return this;
  }

  private Behavior<ToLane> onLeaderGone(LeaderGone gone) {
    Optional.ofNullable(followers.remove(gone.leader())).ifPresent(Thread::interrupt);
    return this;
  }

  private Behavior<ToLane> onStop() {
    followers.values().forEach(Thread::interrupt);
    thread.shutdownNow();
    ended.values().forEach(run -> WorkFolder.discard(run.archive()));
    return this;
  }
}
