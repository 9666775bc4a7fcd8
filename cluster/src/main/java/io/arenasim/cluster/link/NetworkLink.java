package io.arenasim.cluster.link;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.wire.KryoSerializer;
import io.arenasim.cluster.wire.Message.Follow;
import io.arenasim.cluster.wire.Message.Pulse;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.cluster.wire.Message.ToLink;
import io.arenasim.experiments.span.Frame;
import io.arenasim.experiments.span.Link;
import io.arenasim.io.FailureException;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A link between two members. Waiting on it ends when the other member is lost. */
public final class NetworkLink implements Link, AutoCloseable {
  private static final long REACH_POLL_MS = 200;

  private final BlockingQueue<byte[]> inbox = new LinkedBlockingQueue<>();
  private final String peerName;
  private final BooleanSupplier isInReach;
  private final KryoSerializer kryo;
  private final ActorRef<ToLink> end;
  private volatile boolean isLost;

  private NetworkLink(
      ActorSystem<?> system,
      String peerName,
      Consumer<ActorRef<ToLink>> call,
      BooleanSupplier isInReach) {
    this.peerName = peerName;
    this.isInReach = isInReach;
    this.kryo = KryoSerializer.of(system);
    this.end =
        system.systemActorOf(
            LinkEnd.create(call, inbox), "link-" + UUID.randomUUID(), Props.empty());
  }

  /** The leader's end, which asks {@code lane}'s node to follow. */
  public static NetworkLink toFollower(
      ActorSystem<?> system,
      ActorRef<ToLane> lane,
      String runConf,
      boolean hasTrace,
      BooleanSupplier isInReach) {
    return new NetworkLink(
        system,
        Member.nameOf(lane),
        self -> lane.tell(new Follow(self, runConf, hasTrace)),
        isInReach);
  }

  /** The follower's end. It lasts until the leader's end stops or its member is removed. */
  public static NetworkLink toLeader(ActorSystem<?> system, ActorRef<ToLink> leader) {
    return new NetworkLink(
        system, Member.nameOf(leader), self -> leader.tell(new Pulse(self, 0)), () -> true);
  }

  /** Does not fail if the other member is lost; the next {@link #receive} does. */
  @Override
  public void send(Frame frame) {
    end.tell(new LinkEnd.Send(kryo.toBinary(frame)));
  }

  @Override
  public Frame receive() {
    try {
      while (!isLost) {
        byte[] frame = inbox.poll(REACH_POLL_MS, TimeUnit.MILLISECONDS);
        if (frame != null && frame.length > 0) {
          return (Frame) kryo.fromBinaryJava(frame, null);
        }
        isLost = frame != null || !isInReach.getAsBoolean();
      }
    } catch (InterruptedException e) {
      throw Waiting.interrupted(e);
    }
    throw new FailureException("lost the link to " + peerName);
  }

  /** Whether {@link #receive} has failed because the link broke. */
  public boolean isLost() {
    return isLost;
  }

  public String peerName() {
    return peerName;
  }

  @Override
  public void close() {
    end.tell(new LinkEnd.Close());
  }
}
