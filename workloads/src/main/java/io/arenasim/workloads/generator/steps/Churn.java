package io.arenasim.workloads.generator.steps;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.CallPlan;
import io.arenasim.workloads.PlannedCalls;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.ScriptedThread;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.RandomStream;
import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * Fills a pile, then frees and refills random blocks of it. Most simulated calls come from here.
 */
public final class Churn implements Action {
  private static final int MOST_PLANNED = 128;

  private final ScriptedThread thread;
  private final RandomStream random;
  private final Pile pile;
  private final int slots;
  private final BlockRequest request;
  private final Distribution pause;
  private final Countdown refills;
  private final boolean isPlain;
  private long[] planned = {};
  private long planPosition;
  private boolean isHalfway;

  Churn(
      ScriptedThread thread,
      Amount amount,
      Pile pile,
      int slots,
      BlockRequest request,
      Distribution pause) {
    this.thread = thread;
    this.pile = pile;
    this.slots = slots;
    this.request = request;
    this.pause = pause;
    isPlain = request.kind() == CallKind.MALLOC && pause.equals(Distribution.ZERO);
    random = thread.random;
    refills = new Countdown(amount, random);
  }

  @Override
  public boolean advance(Step step) {
    if (isHalfway) {
      isHalfway = false;
      thread.allocate(step, request, pile);
    } else if (plan(step)) {
      return true;
    } else if (!refills.next(slots)) {
      return false;
    } else if (pile.size() < slots) {
      thread.allocate(step, request, pile);
    } else if (slots == 1 && thread.isLastCall()) {
      // A lone free would leave the pile empty at the end; a resize frees and refills in one call.
      thread.resize(step, request.size(), request.site(), pile);
    } else {
      isHalfway = true;
      pile.vacate(random, step.block);
      thread.call(step, CallKind.FREE, 0, 0);
    }
    thread.pauseAfterwards(pause);
    return true;
  }

  @Override
  public long callsAlone() {
    return Math.min(refills.left(), Long.MAX_VALUE / 2) * (pile.size() < slots ? 1 : 2);
  }

  /** After a malloc that failed, the rest of the plan is taken back, as if it was never drawn. */
  public void endPlan(CallPlan plan) {
    if (plan.hasFailed()) {
      random.rewind(planPosition);
      draw(planned, plan.next() + 1);
      pile.drop(PlannedCalls.slot(planned, plan.next()));
      int dropped = plan.end() - plan.next() - 1;
      refills.skip(-dropped / 2);
      thread.countCalls(-dropped);
    }
  }

  /** The fast path: draws many refills of a full pile at once, if they are plain calls. */
  private boolean plan(Step step) {
    long[] blocks = isPlain && pile.size() >= slots ? pile.slots() : null;
    if (blocks == null) {
      return false;
    }
    int count = (int) Math.min(MOST_PLANNED, Math.min(refills.left(), thread.spareCalls() / 2));
    if (count <= 0) {
      return false;
    }
    planned = LongArrays.ensureCapacity(planned, 2 * count * PlannedCalls.WORDS);
    planPosition = random.position();
    draw(planned, 2 * count);
    refills.skip(count);
    thread.countCalls(2 * count);
    thread.planFor(this);
    step.plan(planned, 0, 2 * count, blocks);
    step.plan.promiseRefills();
    return true;
  }

  private void draw(long[] calls, int count) {
    Distribution size = request.size();
    int site = request.site();
    for (int call = 0; call < count; call += 2) {
      int slot = pile.randomSlot(random);
      long sizeBytes = Math.min(size.draw(random), PlannedCalls.MAX_SIZE_BYTES);
      PlannedCalls.setFree(calls, call, 0, slot);
      PlannedCalls.setMalloc(calls, call + 1, 0, slot, sizeBytes, site);
    }
  }
}
