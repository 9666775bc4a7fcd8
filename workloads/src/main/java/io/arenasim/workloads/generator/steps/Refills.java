package io.arenasim.workloads.generator.steps;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.PlannedCalls;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.RandomStream;

/** The fast path of {@link Churn}: refills of a full pile, drawn in advance and made in runs. */
final class Refills {
  static final int MOST = 64;

  /** glibc's tcache serves no larger request from a bin for one size. */
  private static final long SMALL_BYTES = 1032;

  private final Pile pile;
  private final BlockRequest request;
  private long[] calls = {};
  private int next;
  private int count;
  private boolean mayBeLocal;

  Refills(Pile pile, BlockRequest request) {
    this.pile = pile;
    this.request = request;
  }

  /** Each refill is a free and then an allocation. */
  void draw(int refills, RandomStream random) {
    next = 0;
    count = 2 * refills;
    if (calls.length < count * PlannedCalls.WORDS) {
      calls = new long[count * PlannedCalls.WORDS];
    }
    Distribution size = request.size();
    boolean hasSmall = false;
    for (int call = 0; call < count; call += 2) {
      int slot = pile.randomSlot(random);
      long sizeBytes = Math.min(size.draw(random), PlannedCalls.MAX_SIZE_BYTES);
      PlannedCalls.setFree(calls, call, 0, slot);
      PlannedCalls.setMalloc(calls, call + 1, 0, slot, sizeBytes, request.site());
      hasSmall |= sizeBytes <= SMALL_BYTES;
    }
    mayBeLocal = hasSmall && request.kind() == CallKind.MALLOC;
  }

  int callsLeft() {
    return count - next;
  }

  /** Whether the call that was last put in a step is an allocation, whose block the pile lacks. */
  boolean awaitsBlock() {
    return next % 2 == 0;
  }

  /**
   * Makes the calls that need no step, and puts the next in {@code step}; false if none is left.
   */
  boolean advance(Step step) {
    if (mayBeLocal) {
      next = pile.makeLocally(step.local, calls, next, count);
    }
    if (next == count) {
      return false;
    }
    pile.vacate(PlannedCalls.slot(calls, next), step.block);
    if (PlannedCalls.isFree(calls, next)) {
      step.call(CallKind.FREE, 0, 0);
    } else {
      step.call(request.kind(), request.argument(), PlannedCalls.sizeBytes(calls, next));
      step.call.site = request.site();
    }
    next++;
    return true;
  }

  /** Drops the calls that are left. */
  void cancel() {
    count = next;
  }
}
