package io.arenasim.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;

/** An actor on a lane: it answers each request, and its port takes the answer to whoever asked. */
public abstract class LaneActor extends ExtensibleBehavior<Request<?>> {
  private final ActorPort port;

  protected LaneActor(ActorPort port) {
    this.port = port;
  }

  /** The reply, of the type that {@code request} declares. */
  protected abstract Object answer(Request<?> request);

  protected static IllegalArgumentException unexpected(Request<?> request) {
    return new IllegalArgumentException("not a request for this actor: " + request);
  }

  @Override
  public final Behavior<Request<?>> receive(
      TypedActorContext<Request<?>> context, Request<?> request) {
    receive(request);
    return this;
  }

  @Override
  public final Behavior<Request<?>> receiveSignal(
      TypedActorContext<Request<?>> context, Signal signal) {
    return this;
  }

  final void receive(Request<?> request) {
    try {
      port.reply(answer(request));
    } catch (RuntimeException | Error failure) {
      // Supervision would only log it; the one who asked must hear of it.
      port.fail(failure);
    }
  }
}
