package io.arenasim.experiments.partition;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Scheduler;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Request;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the partitions of a run report, and are told to go on. It has no thread of its own: the
 * lane that sends to it runs it, so a partition that is behind all others has its meeting at once.
 */
public final class MeetingActor {
  /** What it can be told. */
  sealed interface Command {}

  /** What this actor takes, and so does one that stands in for it on another node. */
  public sealed interface FromPartition extends Command {}

  public record Told(PartitionReport report) implements FromPartition {}

  /** A request for a shared actor, from a partition on another node that is at its meeting. */
  public record Asked(int address, Request<?> request, ActorRef<Served> replyTo)
      implements FromPartition {}

  /** A lane's JVM has failed it, or the link to its node is lost. */
  public record Crashed(Throwable cause) implements FromPartition {}

  /** The shared actor's reply, as {@link ActorGroup#route} gives it. */
  public record Served(Object answer) {}

  record Begin(Round.Terms terms, ActorRef<Ending> replyTo) implements Command {}

  public record Stop() implements FromPartition {}

  /** A round's outcome, or else what went wrong. */
  record Ending(Round.@Nullable Outcome outcome, @Nullable Throwable failure) {}

  /** A round takes as long as the slowest partition needs. Whoever waits has other ways out. */
  static final Duration PATIENCE = Duration.ofDays(100);

  static Behavior<Command> create(Function<Round.Terms, Round> rounds, ActorGroup shared) {
    return Behaviors.receiveMessage(new MeetingActor(rounds, shared)::onCommand);
  }

  public static CompletableFuture<Served> ask(
      ActorRef<FromPartition> leader, int address, Request<?> request, Scheduler scheduler) {
    return AskPattern.<FromPartition, Served>ask(
            leader, replyTo -> new Asked(address, request, replyTo), PATIENCE, scheduler)
        .toCompletableFuture();
  }

  private final Function<Round.Terms, Round> rounds;
  private final ActorGroup shared;
  private @Nullable Round round;
  private @Nullable ActorRef<Ending> waiting;
  private @Nullable Throwable failure;

  private MeetingActor(Function<Round.Terms, Round> rounds, ActorGroup shared) {
    this.rounds = rounds;
    this.shared = shared;
  }

  private Behavior<Command> onCommand(Command command) {
    if (command instanceof Stop) {
      return Behaviors.stopped();
    }
    if (command instanceof Begin begin) {
      waiting = begin.replyTo();
    }
    Round.Outcome outcome = null;
    try {
      outcome = failure == null ? onEvent(command) : null;
    } catch (RuntimeException | Error e) {
      // Supervision would only log it; whoever waits for the round must hear of it.
      failure = e;
    }
    if (waiting != null && (outcome != null || failure != null)) {
      waiting.tell(new Ending(outcome, failure));
      waiting = null;
    }
    return Behaviors.same();
  }

  private Round.@Nullable Outcome onEvent(Command command) {
    if (command instanceof Crashed crashed) {
      failure = crashed.cause();
      return null;
    }
    if (command instanceof Begin begin) {
      round = rounds.apply(begin.terms());
    } else if (command instanceof Asked asked) {
      asked.replyTo().tell(new Served(shared.route(asked.address(), asked.request())));
    } else {
      requireNonNull(round).onReport(((Told) command).report());
    }
    return requireNonNull(round).proceed();
  }
}
