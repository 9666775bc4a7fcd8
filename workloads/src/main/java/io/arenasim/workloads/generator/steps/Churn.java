package io.arenasim.workloads.generator.steps;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.ScriptedThread;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.RandomStream;

/**
 * Fills a pile, then frees and refills random blocks of it. Most simulated calls come from here.
 */
public final class Churn implements Action {
  private final ScriptedThread thread;
  private final RandomStream random;
  private final Pile pile;
  private final int slots;
  private final BlockRequest request;
  private final Distribution pause;
  private final Countdown refills;
  private final boolean pauses;
  private final Refills planned;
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
    pauses = !pause.equals(Distribution.ZERO);
    planned = new Refills(pile, request);
    random = thread.random;
    refills = new Countdown(amount, random);
  }

  @Override
  public boolean advance(Step step) {
    if (!isHalfway && !refills.next(slots)) {
      return false;
    }
    if (isHalfway || pile.size() < slots) {
      boolean wasHalfway = isHalfway;
      isHalfway = false;
      thread.allocate(step, request, pile);
      if (wasHalfway && !pauses) {
        thread.leaveTo(this);
      }
    } else if (slots == 1 && thread.isLastCall()) {
      // A lone free would leave the pile empty at the end; a resize frees and refills in one call.
      thread.resize(step, request.size(), request.site(), pile);
    } else {
      isHalfway = true;
      pile.vacate(pile.randomSlot(random), step.block);
      thread.call(step, CallKind.FREE, 0, 0);
    }
    thread.pauseAfterwards(pause);
    return true;
  }

  @Override
  public long callsAlone() {
    long refillsLeft = Math.min(refills.left(), Long.MAX_VALUE / 4);
    return planned.callsLeft() + refillsLeft * (pile.size() < slots ? 1 : 2);
  }

  /** As {@link #advance} on a full pile with no pause; false if that does not serve any more. */
  public boolean goOn(Step step) {
    if (planned.awaitsBlock()) {
      pile.keep(step.block);
      if (step.block.isNull()) {
        dropPlan();
        return false;
      }
    }
    while (!planned.advance(step)) {
      int count = (int) Math.min(Refills.MOST, Math.min(refills.left(), thread.spareCalls() / 2));
      if (count <= 0) {
        return false;
      }
      planned.draw(count, random);
      refills.skip(count);
      thread.countCalls(2 * count);
    }
    return true;
  }

  /** The plan is for a pile that has since lost a block. */
  private void dropPlan() {
    refills.skip(-planned.callsLeft() / 2);
    thread.countCalls(-planned.callsLeft());
    planned.cancel();
  }
}
