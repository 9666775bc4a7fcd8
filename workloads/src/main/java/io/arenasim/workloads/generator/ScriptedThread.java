package io.arenasim.workloads.generator;

import io.arenasim.workloads.Block;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A thread that follows a script, within the calls that it is allowed. */
final class ScriptedThread implements Program {
  private static final int MAX_IDLE_ROUNDS = 1_000_000;

  private enum State {
    RUNNING,
    ASKING,
    STARTING_WORKERS,
    ENDED
  }

  final Dice dice;

  /** The run's calls divided among the workers. */
  final long evenShare;

  private final boolean isMain;
  private final Budget.Kind budget;
  private final Map<String, Pile> piles = new HashMap<>();
  private final List<Holder> holders = new ArrayList<>();
  private final Action script;
  private State state = State.RUNNING;
  private long callsMade;
  private long callsAllowed;
  private long pauseNs;
  private long callsAtLastRound;
  private int idleRounds;

  /** Where the outcome of the last call or question goes. */
  private @Nullable Holder receiver;

  private @Nullable Churn churning;

  /** Blocks in a question that has no answer yet. */
  private long[] offered = Parcels.EMPTY;

  ScriptedThread(int number, Dice dice, Budget.Terms terms, Action.Plan plan) {
    this.dice = dice;
    isMain = number == 0;
    budget = terms.kind();
    evenShare = terms.shareOf(1, 0);
    callsAllowed = terms.allowedAtFirst(number);
    script = plan.bind(this);
  }

  @Override
  public void next(Step step) {
    // The fast path, which leaves the last call allowed to the general one.
    if (churning != null && callsMade + 1 < callsAllowed && churning.goOn(step)) {
      callsMade++;
    } else {
      followScript(step);
    }
  }

  private void followScript(Step step) {
    if (churning != null) {
      receiver = churning.receiver();
      churning = null;
    }
    if (state != State.RUNNING && !resume(step)) {
      return;
    }
    if (receiver != null) {
      receiver.keep(step.block);
      receiver = null;
    }
    if (callsMade == callsAllowed) {
      runOut(step);
    } else if (pauseNs != 0) {
      step.work(pauseNs);
      pauseNs = 0;
    } else if (!script.advance(step)) {
      runOut(step);
    }
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {
    holders.forEach(holder -> holder.forEachLive(visitor));
    Parcels.forEach(offered, visitor);
  }

  Pile pile(String name) {
    return piles.computeIfAbsent(name, unused -> hold(new Pile()));
  }

  <H extends Holder> H hold(H holder) {
    holders.add(holder);
    return holder;
  }

  long callsMade() {
    return callsMade;
  }

  /** Counts a round of any loop; true once far too many have passed without a call. */
  boolean isSpinning() {
    idleRounds = callsMade == callsAtLastRound ? idleRounds + 1 : 0;
    callsAtLastRound = callsMade;
    return idleRounds > MAX_IDLE_ROUNDS;
  }

  boolean isLastCall() {
    return callsMade + 1 == callsAllowed && budget != Budget.Kind.POOLED;
  }

  void call(Step step, CallKind kind, long argument, long sizeBytes) {
    callsMade++;
    step.call(kind, argument, sizeBytes);
  }

  void allocate(Step step, Request request, Holder into) {
    receiver = into;
    call(step, request.kind(), request.argument(), request.size().draw(dice));
  }

  void resize(Step step, Distribution size, Pile pile) {
    pile.vacate(dice, step.block);
    receiver = pile;
    call(step, CallKind.REALLOC, 0, size.draw(dice));
  }

  /** Lets {@code churn} make the next calls by itself, for as long as it can. */
  void leaveTo(Churn churn) {
    churning = churn;
  }

  void pauseAfterwards(Distribution pause) {
    pauseNs = pause.draw(dice);
  }

  /** Asks {@code question}, which carries {@code blocks}; those in the answer go {@code into}. */
  void ask(Step step, ScriptQuestion question, long[] blocks, @Nullable Pile into) {
    state = State.ASKING;
    offered = blocks;
    receiver = into;
    step.ask(question);
  }

  /** Takes in an answer; false if that leaves only the thread's end, which is then the step. */
  private boolean resume(Step step) {
    if (state != State.ASKING) {
      step.end();
      return false;
    }
    Holder into = receiver;
    receiver = null;
    if (!(step.answer instanceof ScriptAnswer.Proceed answer)) {
      state = State.ENDED;
      step.call(CallKind.EXIT, 0, 0);
      return false;
    }
    state = State.RUNNING;
    offered = Parcels.EMPTY;
    callsAllowed = answer.callsAllowed();
    if (into != null) {
      Parcels.forEach(answer.blocks(), into::keep);
    }
    return true;
  }

  private void runOut(Step step) {
    if (isMain) {
      state = State.STARTING_WORKERS;
      step.ask(new ScriptQuestion.Start(callsMade));
    } else {
      ask(step, new ScriptQuestion.MoreCalls(callsMade), Parcels.EMPTY, null);
    }
  }
}
