package io.arenasim.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.io.FailureException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/** The parent of one simulation's actors on one node. */
final class LaneSupervisor {
  private sealed interface Command {}

  private record Spawn(
      String name, LaneActor actor, CompletableFuture<ActorRef<Request<?>>> spawned)
      implements Command {}

  private record StopChild(ActorRef<Request<?>> child) implements Command {}

  private record Stop() implements Command {}

  private static final Props PARENT = DispatcherSelector.fromConfig("arenasim.on-sender");
  private static final Props CHILD = DispatcherSelector.fromConfig("arenasim.lane");
  private static final long SPAWN_PATIENCE_SECONDS = 60;
  private static final AtomicLong SIMULATIONS = new AtomicLong();

  private final ActorRef<Command> parent;
  private final ActorGroup.Factory factory;

  LaneSupervisor(ActorSystem<?> system, ActorGroup.Factory factory) {
    this.factory = factory;
    parent =
        system.systemActorOf(
            Behaviors.receive(LaneSupervisor::onCommand),
            "simulation-" + SIMULATIONS.incrementAndGet(),
            PARENT);
  }

  ActorPort spawn(int address) {
    ActorPort port = new ActorPort();
    CompletableFuture<ActorRef<Request<?>>> spawned = new CompletableFuture<>();
    parent.tell(new Spawn(Address.nameOf(address), factory.actorAt(address, port), spawned));
    try {
      port.attach(spawned.get(SPAWN_PATIENCE_SECONDS, TimeUnit.SECONDS));
      return port;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("the run was stopped", e);
    } catch (ExecutionException | TimeoutException e) {
      throw new FailureException("could not start " + Address.nameOf(address), e);
    }
  }

  void stop(ActorPort port) {
    parent.tell(new StopChild(port.actor()));
  }

  void close() {
    parent.tell(new Stop());
  }

  private static Behavior<Command> onCommand(ActorContext<Command> context, Command command) {
    if (command instanceof Spawn spawn) {
      spawn.spawned().complete(context.spawn(spawn.actor(), spawn.name(), CHILD));
    } else if (command instanceof StopChild stop) {
      context.stop(stop.child());
    } else {
      return Behaviors.stopped();
    }
    return Behaviors.same();
  }
}
