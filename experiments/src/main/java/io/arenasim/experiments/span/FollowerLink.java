package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import io.arenasim.experiments.partition.MeetingActor;
import io.arenasim.experiments.partition.Partition;
import io.arenasim.experiments.partition.PartitionActor;
import io.arenasim.io.FailureException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The leader's end of one follower's link. A thread reads it all the time: partitions' reports go
 * to the meeting actor, and other frames wait to be received.
 */
final class FollowerLink implements Link, AutoCloseable {
  private record Parting(
      long number, ActorRef<MeetingActor.FromPartition> meetings, Scheduler scheduler) {}

  private final Link link;
  private final int lanes;
  private final BlockingQueue<Frame> received = new LinkedBlockingQueue<>();
  private final AtomicLong frames = new AtomicLong();
  private final Thread reader = new Thread(this::read, "arenasim-link");
  private long partings;
  private volatile @Nullable Parting parting;
  private volatile @Nullable RuntimeException failure;

  FollowerLink(Link link, int lanes) {
    this.lanes = lanes;
    this.link = link;
    reader.setDaemon(true);
    reader.start();
  }

  /** Sent and received so far. */
  long frames() {
    return frames.get();
  }

  @Override
  public void send(Frame frame) {
    frames.incrementAndGet();
    link.send(frame);
  }

  @Override
  public Frame receive() {
    try {
      Frame frame = received.take();
      if (frame instanceof Frame.End) {
        received.add(frame);
        throw requireNonNull(failure);
      }
      return frame;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("the run was stopped", e);
    }
  }

  /** A follower that has no partitions is not needed, so its loss is then no failure of the run. */
  void open(
      Partition[] partitions, ActorRef<MeetingActor.FromPartition> meetings, Scheduler scheduler) {
    if (partitions.length == 0) {
      parting = null;
      return;
    }
    parting = new Parting(++partings, meetings, scheduler);
    send(new Frame.Open(partings, lanes, partitions));
    passOnFailure();
  }

  void order(PartitionActor.Order order) {
    send(new Frame.Go(requireNonNull(parting).number(), order));
  }

  @Override
  public void close() {
    send(new Frame.End());
    reader.interrupt();
  }

  private void read() {
    try {
      while (true) {
        Frame frame = link.receive();
        frames.incrementAndGet();
        if (frame instanceof Frame.Reported reported) {
          onReport(reported);
        } else if (frame instanceof Frame.AskShared ask) {
          onAskShared(ask);
        } else if (frame instanceof Frame.Failed failed) {
          throw RequestChannel.failureOf(failed);
        } else {
          received.add(frame);
        }
      }
    } catch (RuntimeException e) {
      onFailure(e);
    } catch (VirtualMachineError | LinkageError e) {
      onFailure(new FailureException("could not read from a node: " + e, e));
    }
  }

  private void onReport(Frame.Reported reported) {
    Parting now = parting;
    if (now != null && now.number() == reported.parting()) {
      now.meetings().tell(new MeetingActor.Told(reported.report()));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A request is left open only when the run ends.
  private void onAskShared(Frame.AskShared ask) {
    Parting now = parting;
    if (now != null && now.number() == ask.parting()) {
      MeetingActor.ask(now.meetings(), ask.address(), ask.request(), now.scheduler())
          .thenAccept(
              served -> send(new Frame.SharedReply(now.number(), Frame.Reply.of(served.answer()))));
    }
  }

  private void onFailure(RuntimeException cause) {
    failure = cause;
    received.add(new Frame.End());
    passOnFailure();
  }

  private void passOnFailure() {
    Parting now = parting;
    RuntimeException cause = failure;
    if (now != null && cause != null) {
      now.meetings().tell(new MeetingActor.Crashed(cause));
    }
  }
}
