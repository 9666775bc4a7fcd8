package io.arenasim.cluster.net;

import akka.actor.ActorRef;
import akka.actor.PoisonPill;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * The root actor of a member, which makes sure that its system really ends. Akka waits without a
 * limit for its connections to close. Now and then one never does, and the port then stays taken.
 */
final class Guardian {
  /** Twice as long as Akka takes to send the last messages. */
  private static final Duration LAST_MESSAGES = Duration.ofSeconds(2);

  private Guardian() {}

  /** Returns once the root actor has started, for until then it would not hear of a stop. */
  static ActorSystem<Void> startSystem(String name, Config config) {
    CompletableFuture<Boolean> started = new CompletableFuture<>();
    ActorSystem<Void> system = ActorSystem.create(create(started), name, config);
    CompletableFuture.anyOf(started, system.getWhenTerminated().toCompletableFuture()).join();
    return system;
  }

  private static Behavior<Void> create(CompletableFuture<Boolean> started) {
    return Behaviors.setup(
        context -> {
          started.complete(true);
          return Behaviors.receive(Void.class)
              .onSignal(PostStop.class, signal -> onStop(context.getSystem()))
              .build();
        });
  }

  private static Behavior<Void> onStop(ActorSystem<Void> system) {
    system.scheduler().scheduleOnce(LAST_MESSAGES, () -> halt(system), system.executionContext());
    return Behaviors.same();
  }

  /** Every socket belongs to a system actor, and closes with it. */
  private static void halt(ActorSystem<Void> system) {
    system
        .classicSystem()
        .actorSelection("/system")
        .tell(PoisonPill.getInstance(), ActorRef.noSender());
  }
}
