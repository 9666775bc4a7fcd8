package io.arenasim.workloads.playback;

import static java.util.Objects.requireNonNull;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.Arrays;
import java.util.function.Consumer;

/** Plays one thread's calls from a trace, keeping its pauses and its hand-overs. */
final class TraceProgram implements Program {
  /** A trace does not say whether a thread computed or slept; a long pause is taken for sleep. */
  private static final long LONGEST_WORK_NS = 50_000;

  private static final CallKind[] KINDS = CallKind.values();

  /** The step that was given last. */
  private enum Stage {
    START,
    SCRIPT,
    PAUSE,
    AWAIT,
    CALL,
    HAND_OVER
  }

  private final boolean keepsFreed;
  private Stage stage = Stage.START;
  private long[] calls = {};
  private long[] blocks = {};
  private int index;
  private long recordedNs;
  private long oldAddress;

  TraceProgram(boolean keepsFreed) {
    this.keepsFreed = keepsFreed;
  }

  @Override
  public void next(Step step) {
    switch (stage) {
      case START -> beginCall(step);
      case SCRIPT -> onScript(step);
      case PAUSE -> fetchBlock(step);
      case AWAIT ->
          makeCall(step, ((PlaybackAnswer.Handed) requireNonNull(step.answer)).block(), 0);
      case CALL -> onCalled(step);
      case HAND_OVER -> endCall(step);
    }
  }

  private void onScript(Step step) {
    if (step.answer instanceof PlaybackAnswer.Script script) {
      calls = script.calls();
      blocks = script.blocks().clone();
      recordedNs = script.startNs();
      index = 0;
      beginCall(step);
    } else {
      step.end();
    }
  }

  private void beginCall(Step step) {
    if (index * ScriptLayout.WORDS >= calls.length) {
      stage = Stage.SCRIPT;
      step.ask(new PlaybackQuestion.NextScript(blocks));
      // An idle thread must not keep its last script alive.
      calls = new long[0];
      blocks = calls;
      return;
    }
    long pauseNs = word(ScriptLayout.TIME) - recordedNs;
    if (pauseNs <= 0) {
      fetchBlock(step);
      return;
    }
    stage = Stage.PAUSE;
    recordedNs += pauseNs;
    if (pauseNs > LONGEST_WORK_NS) {
      step.sleep(pauseNs);
    } else {
      step.work(pauseNs);
    }
  }

  private void fetchBlock(Step step) {
    if (word(ScriptLayout.AWAITS) == ScriptLayout.NO_TICKET) {
      makeCall(step, blocks, (int) word(ScriptLayout.SOURCE) * Block.WORDS);
    } else {
      stage = Stage.AWAIT;
      step.ask(new PlaybackQuestion.Await((int) word(ScriptLayout.AWAITS)));
    }
  }

  private void makeCall(Step step, long[] words, int at) {
    stage = Stage.CALL;
    step.block.load(words, at);
    oldAddress = step.block.address;
    step.call(
        KINDS[(int) word(ScriptLayout.KIND)], word(ScriptLayout.ARGUMENT), word(ScriptLayout.SIZE));
    step.call.id = word(ScriptLayout.ID);
    step.call.options = (int) word(ScriptLayout.OPTIONS);
    String objection = IdRules.objection(step.call, step.block);
    if (objection != null) {
      step.ask(new PlaybackQuestion.Reject(word(ScriptLayout.POSITION), objection));
    }
  }

  private void onCalled(Step step) {
    IdRules.settle(step.call, oldAddress, step.block, keepsFreed);
    vacate((int) word(ScriptLayout.SOURCE));
    int at = index * Block.WORDS;
    step.block.store(blocks, at);
    if (word(ScriptLayout.HANDS_OVER) == ScriptLayout.NO_TICKET) {
      endCall(step);
    } else {
      stage = Stage.HAND_OVER;
      step.ask(
          new PlaybackQuestion.HandOver(
              (int) word(ScriptLayout.HANDS_OVER),
              Arrays.copyOfRange(blocks, at, at + Block.WORDS)));
      vacate(index);
    }
  }

  /** A block stands in one place only, so that those of a killed process can be counted. */
  private void vacate(int call) {
    Arrays.fill(blocks, call * Block.WORDS, (call + 1) * Block.WORDS, 0);
  }

  private void endCall(Step step) {
    index++;
    beginCall(step);
  }

  private long word(int offset) {
    return calls[index * ScriptLayout.WORDS + offset];
  }

  /** Between scripts, the exchange holds every block. */
  @Override
  public void forEachLive(Consumer<Block> visitor) {
    Window.visitAll(blocks, visitor);
  }
}
