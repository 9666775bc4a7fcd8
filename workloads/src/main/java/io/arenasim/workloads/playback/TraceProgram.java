package io.arenasim.workloads.playback;

import static java.util.Objects.requireNonNull;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays one thread's calls from a trace, keeping its pauses and its hand-overs. */
final class TraceProgram implements Program {
  /** A trace does not say whether a thread computed or slept; a long pause is taken for sleep. */
  private static final long LONGEST_WORK_NS = 50_000;

  private static final long[] NOTHING = {};

  /** The step that was given last. */
  private enum Stage {
    START,
    SCRIPT,
    PAUSE,
    AWAIT,
    CALL,
    PLAN,
    HAND_OVER
  }

  private final boolean keepsFreed;
  private final ScriptCursor calls = new ScriptCursor();
  private Stage stage = Stage.START;
  private long[] blocks = NOTHING;

  private long oldAddress;

  /** The blocks that the last step gives to the exchange, if it is such a question. */
  private long[] leaving = NOTHING;

  private @Nullable Step asking;

  TraceProgram(boolean keepsFreed) {
    this.keepsFreed = keepsFreed;
  }

  @Override
  public void next(Step step) {
    switch (stage) {
      case START -> askForScript(step);
      case SCRIPT -> onScript(step);
      case PAUSE -> fetchBlock(step);
      case AWAIT -> onHanded(step);
      case CALL -> onCalled(step);
      case PLAN -> onPlanOver(step);
      case HAND_OVER -> endCall(step);
    }
  }

  private void askForScript(Step step) {
    stage = Stage.SCRIPT;
    giveAway(blocks, new PlaybackQuestion.NextScript(blocks, step.nowNs), step);
    calls.end();
    step.plan.clear();
    blocks = NOTHING;
  }

  private void onScript(Step step) {
    asking = null;
    if (step.answer instanceof PlaybackAnswer.Script script) {
      calls.begin(script);
      blocks = script.blocks().clone();
      // The time that it took to start or wake this thread was part of its recorded pause.
      pause(step, calls.pauseNs() - (step.nowNs - script.openedNs()));
    } else {
      step.end();
    }
  }

  private void pause(Step step, long pauseNs) {
    stage = Stage.PAUSE;
    if (pauseNs <= 0) {
      fetchBlock(step);
    } else if (pauseNs > LONGEST_WORK_NS) {
      step.sleep(pauseNs);
    } else {
      step.work(pauseNs);
    }
  }

  private void fetchBlock(Step step) {
    int ticket = calls.awaits();
    if (ticket == CallDetails.NO_TICKET) {
      makeCall(step);
    } else {
      stage = Stage.AWAIT;
      giveAway(NOTHING, new PlaybackQuestion.Await(ticket), step);
    }
  }

  private void onHanded(Step step) {
    asking = null;
    long[] handed = ((PlaybackAnswer.Handed) requireNonNull(step.answer)).block();
    System.arraycopy(handed, 0, blocks, blockAt(), Block.WORDS);
    makeCall(step);
  }

  private void makeCall(Step step) {
    stage = Stage.CALL;
    step.kind = Step.Kind.CALL;
    calls.read(step.call);
    step.block.load(blocks, blockAt());
    oldAddress = step.block.address;
    if (step.call.kind == CallKind.END) {
      endCall(step);
      return;
    }
    String objection = IdRules.objection(step.call, step.block);
    if (objection != null) {
      step.ask(new PlaybackQuestion.Reject(step.call.position, objection));
    }
  }

  private void onCalled(Step step) {
    int blockAt = blockAt();
    if (step.call.kind.namesBlock()) {
      IdRules.settle(step.call, oldAddress, step.block, keepsFreed);
      step.block.store(blocks, blockAt);
    }
    int ticket = calls.handsOver();
    if (ticket == CallDetails.NO_TICKET) {
      endCall(step);
      return;
    }
    stage = Stage.HAND_OVER;
    long[] block = Arrays.copyOfRange(blocks, blockAt, blockAt + Block.WORDS);
    giveAway(block, new PlaybackQuestion.HandOver(ticket, block), step);
    // A block stands in one place only, so that those of a killed process can be counted.
    Arrays.fill(blocks, blockAt, blockAt + Block.WORDS, 0);
  }

  private void endCall(Step step) {
    asking = null;
    if (!calls.advance()) {
      askForScript(step);
    } else if (!keepsFreed && calls.plan(step, blocks)) {
      stage = Stage.PLAN;
    } else {
      pause(step, calls.pauseNs());
    }
  }

  private void onPlanOver(Step step) {
    if (!calls.follow(step.plan)) {
      askForScript(step);
    } else if (step.plan.hasFailed()) {
      calls.read(step.call);
      step.block.clear();
      onCalled(step);
    } else {
      pause(step, calls.pauseNs());
    }
  }

  private void giveAway(long[] words, PlaybackQuestion question, Step step) {
    leaving = words;
    asking = step;
    step.ask(question);
  }

  private int blockAt() {
    return calls.slot() * Block.WORDS;
  }

  /**
   * The exchange holds blocks from the question until its answer, unless the thread died before it
   * could ask.
   */
  @Override
  public void forEachLive(Consumer<Block> visitor) {
    Window.visitAll(blocks, visitor);
    if (asking == null) {
      return;
    }
    if (asking.answer instanceof PlaybackAnswer.Script script) {
      Window.visitAll(script.blocks(), visitor);
    } else if (asking.answer instanceof PlaybackAnswer.Handed handed) {
      Window.visitAll(handed.block(), visitor);
    } else if (asking.answer == null && asking.kind == Step.Kind.END) {
      Window.visitAll(leaving, visitor);
    }
  }
}
