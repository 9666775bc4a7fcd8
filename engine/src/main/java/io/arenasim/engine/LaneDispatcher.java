package io.arenasim.engine;

import akka.actor.ActorCell;
import akka.actor.typed.internal.adapter.ActorAdapter;
import akka.dispatch.Dispatcher;
import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.Envelope;
import akka.dispatch.MessageDispatcher;
import akka.dispatch.MessageDispatcherConfigurator;
import com.typesafe.config.Config;
import java.util.concurrent.TimeUnit;
import scala.concurrent.duration.Duration;

/**
 * The Akka dispatcher of a simulation's actors. One lane at a time sends to such an actor, and only
 * when it is idle, so a message needs no queue and no atomic instruction: the sender runs the
 * actor.
 */
public final class LaneDispatcher extends MessageDispatcherConfigurator {
  private final MessageDispatcher dispatcher;

  public LaneDispatcher(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
    dispatcher = new Direct(this, config.getString("id"), new LaneExecutor(config, prerequisites));
  }

  @Override
  public MessageDispatcher dispatcher() {
    return dispatcher;
  }

  private static final class Direct extends Dispatcher {
    Direct(LaneDispatcher owner, String id, LaneExecutor executor) {
      super(owner, id, 1, Duration.Zero(), executor, Duration.create(1, TimeUnit.SECONDS));
    }

    @Override
    public void dispatch(ActorCell receiver, Envelope message) {
      // These actors have no timers, keep their behaviour until they are stopped, and let no
      // failure escape, so Akka's adapter would have nothing to do.
      if (receiver.actor() instanceof ActorAdapter<?> adapter
          && adapter.currentBehavior() instanceof LaneActor actor) {
        actor.receive((Request<?>) message.message());
      }
    }
  }
}
