package io.arenasim.cluster.link;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import io.arenasim.cluster.wire.Message.Piece;
import io.arenasim.cluster.wire.Message.Pulse;
import io.arenasim.cluster.wire.Message.ToLink;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a link. Akka keeps messages in order but may lose some, so pieces are numbered, and
 * the end stops at the first sign of a gap: a run that starts again is better than a wrong one.
 */
final class LinkEnd extends AbstractBehavior<ToLink> {
  /** From the thread that owns the link: one encoded frame for the other end. */
  record Send(byte[] frame) implements ToLink {}

  /** Sent by the thread that owns the link, or by Akka when the other end has stopped. */
  record Close() implements ToLink {}

  private record Tick() implements ToLink {}

  /** Follows the last frame in the inbox, once no more can come. No real frame is empty. */
  static final byte[] END = {};

  /** Just below Akka's largest message, since a small piece takes nearly as long as a large one. */
  static final int PIECE_BYTES = 2000 * 1024;

  private static final Duration PULSE_INTERVAL = Duration.ofSeconds(1);

  /**
   * @param call makes the other end send a pulse to the actor given; repeated until one arrives
   * @param inbox gets each whole frame from the other end
   */
  static Behavior<ToLink> create(Consumer<ActorRef<ToLink>> call, BlockingQueue<byte[]> inbox) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), PULSE_INTERVAL);
          return Behaviors.setup(context -> new LinkEnd(context, call, inbox).onTick());
        });
  }

  private final Consumer<ActorRef<ToLink>> call;
  private final BlockingQueue<byte[]> inbox;
  private final Deque<Piece> unsent = new ArrayDeque<>();
  private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
  private @Nullable ActorRef<ToLink> peer;
  private long sent;
  private long received;

  private LinkEnd(
      ActorContext<ToLink> context, Consumer<ActorRef<ToLink>> call, BlockingQueue<byte[]> inbox) {
    super(context);
    this.call = call;
    this.inbox = inbox;
  }

  @Override
  public Receive<ToLink> createReceive() {
    return newReceiveBuilder()
        .onMessage(Piece.class, this::onPiece)
        .onMessage(Send.class, this::onSend)
        .onMessage(Pulse.class, this::onPulse)
        .onMessage(Tick.class, tick -> onTick())
        .onMessage(Close.class, close -> Behaviors.stopped())
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<ToLink> onPiece(Piece piece) {
    if (piece.number() != received++) {
      return Behaviors.stopped();
    }
    if (piece.isLast() && partial.size() == 0) {
      inbox.add(piece.bytes());
      return this;
    }
    partial.writeBytes(piece.bytes());
    if (piece.isLast()) {
      inbox.add(partial.toByteArray());
      partial.reset();
    }
    return this;
  }

  private Behavior<ToLink> onSend(Send send) {
    byte[] frame = send.frame();
    for (int from = 0; from < frame.length; from += PIECE_BYTES) {
      int to = Math.min(frame.length, from + PIECE_BYTES);
      byte[] piece = to - from == frame.length ? frame : Arrays.copyOfRange(frame, from, to);
      unsent.add(new Piece(sent++, piece, to == frame.length));
    }
    return flush();
  }

  private Behavior<ToLink> onPulse(Pulse pulse) {
    if (peer == null) {
      peer = pulse.sender();
      getContext().watchWith(peer, new Close());
      flush();
      onTick();
    }
    return pulse.sent() > received ? Behaviors.stopped() : this;
  }

  private Behavior<ToLink> onTick() {
    if (peer == null) {
      call.accept(getContext().getSelf());
    } else {
      peer.tell(new Pulse(getContext().getSelf(), sent));
    }
    return this;
  }

  private Behavior<ToLink> flush() {
    while (peer != null && !unsent.isEmpty()) {
      peer.tell(unsent.remove());
    }
    return this;
  }

  private Behavior<ToLink> onStop() {
    inbox.add(END);
    return this;
  }
}
