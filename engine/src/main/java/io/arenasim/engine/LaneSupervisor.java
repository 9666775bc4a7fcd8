package io.arenasim.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.MailboxSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** The parent of one lane's actors. */
final class LaneSupervisor {
  sealed interface Command {}

  record Spawn(String name, LaneActor actor, CompletableFuture<ActorRef<Request<?>>> spawned)
      implements Command {}

  record Stop() implements Command {}

  private static final String DISPATCHER = "arenasim.lane";
  private static final Props ON_LANE = DispatcherSelector.fromConfig(DISPATCHER);
  private static final Props CHILD =
      MailboxSelector.fromConfig("arenasim.lane-mailbox").withDispatcherFromConfig(DISPATCHER);
  private static final AtomicLong LANES = new AtomicLong();

  private LaneSupervisor() {}

  static ActorRef<Command> create(ActorSystem<?> system) {
    return system.systemActorOf(
        Behaviors.receive(LaneSupervisor::onCommand), "lane-" + LANES.incrementAndGet(), ON_LANE);
  }

  private static Behavior<Command> onCommand(ActorContext<Command> context, Command command) {
    if (command instanceof Spawn spawn) {
      spawn.spawned().complete(context.spawn(spawn.actor(), spawn.name(), CHILD));
      return Behaviors.same();
    }
    return Behaviors.stopped();
  }
}
