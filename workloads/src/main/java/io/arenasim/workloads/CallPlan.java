package io.arenasim.workloads;

import io.arenasim.traces.Call;

/**
 * The fast path of a program: {@link PlannedCalls} that its thread makes in order without asking it
 * again, up to a placeholder or a malloc that fails. The result is the same as if each were a
 * {@link Step}. A malloc fills its slot, and a free clears it.
 */
public final class CallPlan {
  private static final long[] NOTHING = {};

  private long[] calls = NOTHING;
  private long[] blocks = NOTHING;
  private int next;
  private int end;
  private boolean hasFailed;
  private boolean hasOnlyRefills;

  /**
   * @param slots the blocks as {@link BlockWords}
   */
  void begin(long[] planned, int from, int to, long[] slots) {
    calls = planned;
    blocks = slots;
    next = from;
    end = to;
    hasFailed = false;
    hasOnlyRefills = false;
  }

  /**
   * Promises that the plan is of refills alone: each a free at an even number and then a malloc
   * into the same slot, with no pause, and all from one named site.
   */
  public void promiseRefills() {
    hasOnlyRefills = true;
  }

  public boolean hasOnlyRefills() {
    return hasOnlyRefills;
  }

  /** Lets go of the calls and the blocks. */
  public void clear() {
    begin(NOTHING, 0, 0, NOTHING);
  }

  public long[] calls() {
    return calls;
  }

  public long[] blocks() {
    return blocks;
  }

  /** The number of the first call that has not been made, or of the malloc that failed. */
  public int next() {
    return next;
  }

  public int end() {
    return end;
  }

  public boolean hasFailed() {
    return hasFailed;
  }

  public boolean isOver() {
    return next == end || hasFailed || PlannedCalls.isOther(calls, next);
  }

  public boolean frees() {
    return PlannedCalls.isFree(calls, next);
  }

  public long sizeBytes() {
    return PlannedCalls.sizeBytes(calls, next);
  }

  public int site() {
    return PlannedCalls.site(calls, next);
  }

  public int pauseNs() {
    return PlannedCalls.pauseNs(calls, next);
  }

  /** Where the next call's block lies in {@link #blocks}. */
  public int blockAt() {
    return PlannedCalls.slot(calls, next) * Block.WORDS;
  }

  /** Unpacks the next call, for one who makes it as a step. */
  public void load(Call call, Block block) {
    PlannedCalls.read(calls, next, call);
    block.load(blocks, blockAt());
  }

  /** Takes what such a step has left. */
  public void store(Block block) {
    if (block.isNull()) {
      leaveNull();
    } else {
      block.store(blocks, blockAt());
      next++;
    }
  }

  /** The next call has freed its block, or failed to get one. */
  public void leaveNull() {
    BlockWords.clear(blocks, blockAt());
    if (frees()) {
      next++;
    } else {
      hasFailed = true;
    }
  }

  /** Passes calls that have been made, and whose slots are as they left them. */
  public void skip(int count) {
    next += count;
  }
}
