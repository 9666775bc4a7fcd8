package io.arenasim.workloads.generator;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.blocks.BlockHolder;
import io.arenasim.workloads.generator.blocks.PackedBlocks;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.RandomStream;
import io.arenasim.workloads.generator.steps.Action;
import io.arenasim.workloads.generator.steps.BlockRequest;
import io.arenasim.workloads.generator.steps.Churn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A thread that follows a script, within the calls that it is allowed. */
public final class ScriptedThread implements Program {
  private static final int MAX_IDLE_ROUNDS = 1_000_000;

  /** A pause overruns by up to this fraction of itself. */
  private static final int OVERRUN_DIVISOR = 64;

  private enum State {
    RUNNING,
    ASKING,
    STARTING_WORKERS,
    ENDED
  }

  public final RandomStream random;

  /** The run's calls divided among the workers. */
  public final long evenShare;

  /** Apart from {@link #random}, so that pauses never change which calls are made. */
  private final RandomStream timing;

  private final boolean isMain;
  private final boolean keepsApart;
  private final Budget.Kind budget;
  private final Map<String, Pile> piles = new HashMap<>();
  private final List<BlockHolder> holders = new ArrayList<>();
  private final Action script;
  private State state = State.RUNNING;
  private long callsMade;
  private long callsAllowed;
  private long pauseNs;
  private long callsAtLastRound;
  private int idleRounds;

  /** Where the outcome of the last call or question goes. */
  private @Nullable BlockHolder receiver;

  private @Nullable Churn churning;

  /** Blocks in a question that has no answer yet. */
  private long[] offered = PackedBlocks.EMPTY;

  private @Nullable Step asking;

  ScriptedThread(int number, long seed, Budget.Terms terms, Action.Plan plan, boolean keepsApart) {
    this.keepsApart = keepsApart;
    random = new RandomStream(seed, number);
    timing = new RandomStream(seed, ~number);
    isMain = number == 0;
    budget = terms.kind();
    evenShare = terms.shareOf(1, 0);
    callsAllowed = terms.allowedAtFirst(number);
    script = plan.bind(this);
  }

  @Override
  public void next(Step step) {
    if (churning != null) {
      churning.endPlan(step.plan);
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
  public long callsAlone() {
    if (isMain || state == State.ENDED) {
      return 0;
    }
    return keepsApart ? Long.MAX_VALUE : script.callsAlone();
  }

  @Override
  public long callsAwake() {
    return state == State.RUNNING ? Math.min(script.callsAlone(), callsAllowed - callsMade) : 0;
  }

  @Override
  public boolean mayWait() {
    return budget == Budget.Kind.POOLED;
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {
    holders.forEach(holder -> holder.forEachLive(visitor));
    // Blocks change hands with the answer, which the thread may not have taken in yet.
    Exchange.Answer answer = asking != null && state == State.ASKING ? asking.answer : null;
    PackedBlocks.forEach(
        answer instanceof ScriptAnswer.Proceed given ? given.blocks() : offered, visitor);
  }

  public Pile pile(String name) {
    return piles.computeIfAbsent(name, unused -> hold(new Pile()));
  }

  public <H extends BlockHolder> H hold(H holder) {
    holders.add(holder);
    return holder;
  }

  public long callsMade() {
    return callsMade;
  }

  /** Counts a round of any loop; true once far too many have passed without a call. */
  public boolean isSpinning() {
    idleRounds = callsMade == callsAtLastRound ? idleRounds + 1 : 0;
    callsAtLastRound = callsMade;
    return idleRounds > MAX_IDLE_ROUNDS;
  }

  public boolean isLastCall() {
    return callsMade + 1 == callsAllowed && budget != Budget.Kind.POOLED;
  }

  /** For a step that plans its calls. The last one allowed is left to the script. */
  public long spareCalls() {
    return callsAllowed - callsMade - 1;
  }

  /** Counts calls that a step has planned, or takes back those that it has dropped. */
  public void countCalls(int calls) {
    callsMade += calls;
  }

  public void call(Step step, CallKind kind, long argument, long sizeBytes) {
    callsMade++;
    step.call(kind, argument, sizeBytes);
  }

  public void allocate(Step step, BlockRequest request, BlockHolder into) {
    receiver = into;
    call(step, request.kind(), request.argument(), request.size().draw(random));
    step.call.site = request.site();
  }

  public void resize(Step step, Distribution size, int site, Pile pile) {
    pile.vacate(random, step.block);
    receiver = pile;
    call(step, CallKind.REALLOC, 0, size.draw(random));
    step.call.site = site;
  }

  /** The step is a plan of {@code churn}'s, which is to hear how it ended. */
  public void planFor(Churn churn) {
    churning = churn;
  }

  public void pauseAfterwards(Distribution pause) {
    pauseNs = drawNs(pause);
  }

  /** No real pause is exact; exact ones would keep threads that once met in step for ever. */
  public long drawNs(Distribution time) {
    long ns = time.draw(random);
    return ns < OVERRUN_DIVISOR ? ns : ns + timing.below(ns / OVERRUN_DIVISOR + 1);
  }

  /** Asks {@code question}, which carries {@code blocks}; those in the answer go {@code into}. */
  public void ask(Step step, ScriptQuestion question, long[] blocks, @Nullable Pile into) {
    state = State.ASKING;
    offered = blocks;
    asking = step;
    receiver = into;
    step.ask(question);
  }

  /** Takes in an answer; false if that leaves only the thread's end, which is then the step. */
  private boolean resume(Step step) {
    if (state != State.ASKING) {
      step.end();
      return false;
    }
    BlockHolder into = receiver;
    receiver = null;
    if (!(step.answer instanceof ScriptAnswer.Proceed answer)) {
      state = State.ENDED;
      step.call(CallKind.EXIT, 0, 0);
      return false;
    }
    state = State.RUNNING;
    offered = PackedBlocks.EMPTY;
    callsAllowed = answer.callsAllowed();
    if (into != null) {
      PackedBlocks.forEach(answer.blocks(), into::keep);
    }
    return true;
  }

  private void runOut(Step step) {
    if (isMain) {
      state = State.STARTING_WORKERS;
      step.ask(new ScriptQuestion.Start(callsMade));
    } else {
      ask(step, new ScriptQuestion.MoreCalls(callsMade), PackedBlocks.EMPTY, null);
    }
  }
}
