package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.PlannedCalls;
import io.arenasim.workloads.playback.PlaybackAnswer.Script;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/** One thread's share of a window, while it is written. */
final class ScriptDraft {
  /** The slot of a call that names no block. It always holds NULL. */
  static final int NO_SLOT = 0;

  private static final int FIRST_CALLS = 4;

  private long[] calls;
  private long[] details = {};
  private long[] blocks = new long[FIRST_CALLS * Block.WORDS];
  private int size;
  private int detailWords;
  private int slots = NO_SLOT + 1;

  /** When the thread's last call ended in the recording. */
  private long recordedNs;

  ScriptDraft(long startNs, int expectedCalls) {
    recordedNs = startNs;
    calls = new long[(FIRST_CALLS + expectedCalls) * PlannedCalls.WORDS];
  }

  int size() {
    return size;
  }

  int addSlot(Block block) {
    blocks = LongArrays.grow(blocks, (slots + 1) * Block.WORDS);
    block.store(blocks, slots * Block.WORDS);
    return slots++;
  }

  /**
   * A call's own duration is no pause: the simulation spends its own time on the call.
   *
   * @param isSound whether it is sure to keep the {@link IdRules}, so that no error will name it
   */
  void add(Call call, int slot, int awaits, boolean isSound) {
    calls = LongArrays.grow(calls, (size + 1) * PlannedCalls.WORDS);
    long pauseNs = Math.max(0, call.timeNs - recordedNs);
    if (!isSound || awaits != CallDetails.NO_TICKET || !isPlain(call, pauseNs)) {
      describe(size, call, slot, pauseNs, awaits);
    } else if (call.kind == CallKind.FREE) {
      PlannedCalls.setFree(calls, size, pauseNs, slot);
    } else {
      PlannedCalls.setMalloc(calls, size, pauseNs, slot, call.sizeBytes, call.site);
    }
    size++;
    recordedNs = Math.max(recordedNs, call.timeNs + call.durationNs);
  }

  void handOverAfter(int call, int ticket) {
    if (!PlannedCalls.isOther(calls, call)) {
      Call plain = new Call();
      PlannedCalls.read(calls, call, plain);
      int slot = PlannedCalls.slot(calls, call);
      describe(call, plain, slot, PlannedCalls.pauseNs(calls, call), CallDetails.NO_TICKET);
    }
    CallDetails.setHandsOver(details, PlannedCalls.key(calls, call), ticket);
  }

  long[] blocks() {
    return Arrays.copyOf(blocks, slots * Block.WORDS);
  }

  /** Ends the draft. */
  Script toScript(long openedNs) {
    return new Script(openedNs, size, calls, details, blocks());
  }

  private static boolean isPlain(Call call, long pauseNs) {
    boolean isMalloc =
        call.kind == CallKind.MALLOC
            && call.sizeBytes >= 0
            && call.sizeBytes <= PlannedCalls.MAX_SIZE_BYTES;
    return (isMalloc || call.kind == CallKind.FREE)
        && call.options == 0
        && pauseNs <= PlannedCalls.MAX_PAUSE_NS;
  }

  private void describe(int number, Call call, int slot, long pauseNs, int awaits) {
    details = LongArrays.grow(details, detailWords + CallDetails.WORDS);
    CallDetails.write(details, detailWords, call, pauseNs, awaits);
    PlannedCalls.setOther(calls, number, slot, detailWords);
    detailWords += CallDetails.WORDS;
  }
}
