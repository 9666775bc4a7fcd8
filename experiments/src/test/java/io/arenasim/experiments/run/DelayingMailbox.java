package io.arenasim.experiments.run;

import akka.actor.ActorRef;
import akka.actor.ActorSystem;
import akka.dispatch.Envelope;
import akka.dispatch.MailboxType;
import akka.dispatch.MessageQueue;
import akka.dispatch.UnboundedMailbox;
import com.typesafe.config.Config;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import scala.Option;

/** Holds up some of the messages between lanes for a random time. */
public final class DelayingMailbox implements MailboxType {
  public DelayingMailbox(ActorSystem.Settings settings, Config config) {}

  public static void delay() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    if (random.nextInt(16) == 0) {
      LockSupport.parkNanos(random.nextInt(300_000));
    }
  }

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    return new UnboundedMailbox.MessageQueue() {
      private static final long serialVersionUID = 1;

      @Override
      public void enqueue(ActorRef receiver, Envelope envelope) {
        delay();
        super.enqueue(receiver, envelope);
      }
    };
  }
}
