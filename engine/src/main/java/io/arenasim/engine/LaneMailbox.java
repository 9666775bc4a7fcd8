package io.arenasim.engine;

import akka.actor.ActorRef;
import akka.actor.ActorSystem;
import akka.dispatch.Envelope;
import akka.dispatch.MailboxType;
import akka.dispatch.MessageQueue;
import com.typesafe.config.Config;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The mailbox of an actor on a lane. One thread sends, and each request is answered before the next
 * is made, so it is a single slot with no atomic instruction.
 */
public final class LaneMailbox implements MailboxType {
  public LaneMailbox(ActorSystem.Settings settings, Config config) {}

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    return new Slot();
  }

  private static final class Slot implements MessageQueue {
    private @Nullable Envelope waiting;

    @Override
    public void enqueue(ActorRef receiver, Envelope envelope) {
      if (waiting != null) {
        throw new IllegalStateException(
            receiver.path()
                + " was sent "
                + envelope.message()
                + " before it took "
                + waiting.message());
      }
      waiting = envelope;
    }

    @Override
    public @Nullable Envelope dequeue() {
      Envelope envelope = waiting;
      waiting = null;
      return envelope;
    }

    @Override
    public int numberOfMessages() {
      return waiting == null ? 0 : 1;
    }

    @Override
    public boolean hasMessages() {
      return waiting != null;
    }

    @Override
    public void cleanUp(ActorRef owner, MessageQueue deadLetters) {
      waiting = null;
    }
  }
}
