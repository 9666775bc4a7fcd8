package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.playback.PlaybackAnswer.Script;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/** One thread's share of a window, while it is written. */
final class ScriptDraft {
  private static final int FIRST_CALLS = 4;

  private long[] calls;
  private long[] blocks = new long[FIRST_CALLS * Block.WORDS];
  private int callWords;
  private int slots = ScriptLayout.NO_SLOT + 1;

  /** When the thread's last call ended in the recording. */
  private long recordedNs;

  ScriptDraft(long startNs, int expectedCalls) {
    recordedNs = startNs;
    calls = new long[Math.max(FIRST_CALLS, expectedCalls) * ScriptLayout.WORDS];
  }

  int size() {
    return callWords / ScriptLayout.WORDS;
  }

  int addSlot(Block block) {
    blocks = LongArrays.grow(blocks, (slots + 1) * Block.WORDS);
    block.store(blocks, slots * Block.WORDS);
    return slots++;
  }

  /** A call's own duration is no pause: the simulation spends its own time on the call. */
  void add(Call call, int slot, int awaits) {
    calls = LongArrays.grow(calls, callWords + ScriptLayout.WORDS);
    ScriptLayout.write(calls, callWords, call, Math.max(0, call.timeNs - recordedNs), slot, awaits);
    callWords += ScriptLayout.WORDS;
    recordedNs = Math.max(recordedNs, call.timeNs + call.durationNs);
  }

  void handOverAfter(int call, int ticket) {
    ScriptLayout.setHandsOver(calls, call * ScriptLayout.WORDS, ticket);
  }

  long[] blocks() {
    return Arrays.copyOf(blocks, slots * Block.WORDS);
  }

  /** Ends the draft. */
  Script toScript(long openedNs) {
    return new Script(openedNs, LongArrays.trim(calls, callWords), blocks());
  }
}
