package io.arenasim.cluster.launch;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import io.arenasim.cluster.wire.Message.Answer;
import io.arenasim.cluster.wire.Message.Assign;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.Finished;
import io.arenasim.cluster.wire.Message.Order;
import io.arenasim.cluster.wire.Message.ToClient;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.cluster.wire.Transfers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The launcher's actor for one run: it sends it to a lane, awaits the answer, and fetches the
 * files.
 */
final class Assignment extends AbstractBehavior<ToClient> {
  /** What the launcher tells an assignment whose result it no longer wants. */
  record Cancel() implements ToClient {}

  private record Repeat() implements ToClient {}

  private record Downloaded(Answer answer) implements ToClient {}

  /**
   * @param archive where the run's files go, or null when they are not wanted
   * @param onAnswer called at most once, when the archive is whole
   */
  static Behavior<ToClient> create(
      ActorRef<ToLane> lane, Order order, @Nullable Path archive, Consumer<Answer> onAnswer) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> {
                  Assign assign = new Assign(context.getSelf(), order, archive != null);
                  lane.tell(assign);
                  timers.startTimerWithFixedDelay(new Repeat(), REPEAT_INTERVAL);
                  return new Assignment(context, () -> lane.tell(assign), archive, onAnswer);
                }));
  }

  private static final Duration REPEAT_INTERVAL = Duration.ofSeconds(3);

  private final Runnable assign;
  private final @Nullable Path archive;
  private final Consumer<Answer> onAnswer;
  private boolean isAnswered;

  private Assignment(
      ActorContext<ToClient> context,
      Runnable assign,
      @Nullable Path archive,
      Consumer<Answer> onAnswer) {
    super(context);
    this.assign = assign;
    this.archive = archive;
    this.onAnswer = onAnswer;
  }

  @Override
  public Receive<ToClient> createReceive() {
    return newReceiveBuilder()
        .onMessage(Repeat.class, repeat -> onRepeat())
        .onMessage(Answer.class, answer -> isAnswered ? this : onFirstAnswer(answer))
        .onMessage(Downloaded.class, downloaded -> finish(downloaded.answer()))
        .onMessage(Cancel.class, cancel -> Behaviors.stopped())
        .build();
  }

  private Behavior<ToClient> onRepeat() {
    if (!isAnswered) {
      assign.run();
    }
    return this;
  }

  private Behavior<ToClient> onFirstAnswer(Answer answer) {
    isAnswered = true;
    if (!(answer instanceof Finished finished) || finished.files() == null || archive == null) {
      return finish(answer);
    }
    getContext()
        .pipeToSelf(
            Transfers.accept(getContext().getSystem(), finished.files(), archive),
            (written, failure) ->
                new Downloaded(
                    failure == null
                        ? answer
                        : new Failed("its files did not arrive: " + failure.getMessage(), false)));
    return this;
  }

  private Behavior<ToClient> finish(Answer answer) {
    onAnswer.accept(answer);
    return Behaviors.stopped();
  }
}
