package io.arenasim.workloads.generator.steps;

import io.arenasim.io.BadInputException;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.ScriptedThread;
import io.arenasim.workloads.generator.random.Distribution;
import java.util.List;

/** Runs steps in order, a number of times or until a share of the thread's calls is made. */
public final class Loop implements Action {
  private static final int BETWEEN_ROUNDS = -1;

  private final ScriptedThread thread;
  private final Amount amount;
  private final Action[] body;
  private final String place;
  private final Countdown rounds;
  private int position = BETWEEN_ROUNDS;

  /** For a share, the thread's count of calls at which the loop ends; negative outside the loop. */
  private long untilCalls = -1;

  private Loop(ScriptedThread thread, Amount amount, List<Plan> steps, String place) {
    this.thread = thread;
    this.amount = amount;
    this.place = place;
    body = steps.stream().map(plan -> plan.bind(thread)).toArray(Action[]::new);
    rounds = new Countdown(amount, thread.random);
  }

  public static Plan of(Amount amount, List<Plan> steps, String place) {
    return thread -> new Loop(thread, amount, steps, place);
  }

  public static Plan once(List<Plan> steps, String place) {
    return of(new Amount(new Distribution.Constant(1), false), steps, place);
  }

  @Override
  public boolean advance(Step step) {
    while (position != BETWEEN_ROUNDS || startRound()) {
      for (; position < body.length; position++) {
        if (body[position].advance(step)) {
          return true;
        }
      }
      position = BETWEEN_ROUNDS;
    }
    return false;
  }

  @Override
  public long callsAlone() {
    return position == BETWEEN_ROUNDS ? 0 : body[position].callsAlone();
  }

  private boolean startRound() {
    if (!(amount.isShare() ? hasCallsLeft() : rounds.next(0))) {
      return false;
    }
    if (thread.isSpinning()) {
      throw new BadInputException(
          place + ": these steps go round without making a call, so the run would never end");
    }
    position = 0;
    return true;
  }

  private boolean hasCallsLeft() {
    if (untilCalls < 0) {
      untilCalls = thread.callsMade() + amount.draw(thread.random, thread.evenShare);
    }
    if (thread.callsMade() >= untilCalls) {
      untilCalls = -1;
    }
    return untilCalls >= 0;
  }
}
