package io.arenasim.cluster.wire;

import akka.actor.typed.ActorRef;
import akka.stream.SourceRef;
import akka.util.ByteString;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.sampling.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that members send to each other. Kryo's registrations are derived from this file. */
public sealed interface Message {
  /** A newcomer asks for a member's version. Every version must encode this one alike. */
  record Hello(ActorRef<Welcome> replyTo) implements Message {}

  /** The answer to {@link Hello}. Every version must encode this one alike. */
  record Welcome(String version) implements Message {}

  /**
   * An experiment as it travels. It names no file: a trace goes by the hash of its content.
   *
   * @param name what the node's log and status call it
   * @param traces who has the trace, for a node that lacks it
   */
  record Order(
      String name, String runConf, @Nullable String traceHash, ActorRef<FetchTrace> traces) {}

  /**
   * Gives a lane a run. It is repeated until the answer arrives, since either may be lost. The lane
   * drops the run and its files when {@code client} stops.
   */
  record Assign(ActorRef<ToClient> client, Order order, boolean wantsFiles)
      implements Message, ToLane {}

  /** How an assigned run ended. */
  sealed interface Answer extends Message, ToClient {}

  /** A run's summary and, if it was wanted, its folder as a zip archive. */
  record Finished(
      Summary summary, List<String> warnings, long wallNs, @Nullable SourceRef<ByteString> files)
      implements Answer {}

  /** Why a run failed. Bad input would fail on any node; anything else might not. */
  record Failed(String reason, boolean isBadInput) implements Answer {}

  /** A node asks for a trace that it lacks. */
  record FetchTrace(String hash, ActorRef<TracePieces> replyTo) implements Message {}

  /** The answer to {@link FetchTrace}. */
  record TracePieces(SourceRef<ByteString> pieces) implements Message {}

  /**
   * Asks a node to host part of one run. It is repeated until a {@link Pulse} answers it.
   *
   * @param hasTrace whether the workload is a trace, which only the leader reads
   */
  record Follow(ActorRef<ToLink> leader, String runConf, boolean hasTrace)
      implements Message, ToLane {}

  /** Part of an encoded {@link io.arenasim.experiments.span.Frame}; numbers count from zero. */
  record Piece(long number, byte[] bytes, boolean isLast) implements Message, ToLink {}

  /** Says how many pieces one end of a link has sent, so that the other notices a lost one. */
  record Pulse(ActorRef<ToLink> sender, long sent) implements Message, ToLink {}

  /** Asks a member whom it knows of, and what it is doing. The asker need not be a member. */
  record GetStatus(ActorRef<MemberReport> replyTo) implements Message, ToStatus {}

  /** The answer to {@link GetStatus}. A launcher has no lanes and no jobs. */
  record MemberReport(List<Peer> members, int lanes, List<RunningJob> jobs) implements Message {}

  /** A member as another sees it. */
  record Peer(String address, boolean isNode, String state) {}

  /** A run, or a node's part of one, that began {@code wallNs} ago. */
  record RunningJob(String name, String launcher, long wallNs, Progress progress) {}

  /**
   * Tells a node how far a run across nodes is, which only its launcher knows.
   *
   * @param isCounted true for just one of the nodes, so that sums over a cluster's metrics hold
   */
  record SpanProgress(String launcher, Progress progress, boolean isCounted)
      implements Message, ToStatus {}

  /** What a member's status actor receives. */
  interface ToStatus {}

  /** What the actor at one end of a link receives. */
  interface ToLink {}

  /** What a node's lane receives, from the network or from itself. */
  interface ToLane {}

  /** What the launcher's actor for one assigned run receives. */
  interface ToClient {}
}
