package io.arenasim.workloads.generator.steps;

import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.ScriptedThread;
import io.arenasim.workloads.generator.blocks.BlockHolder;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.RandomStream;
import org.jspecify.annotations.Nullable;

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
    random = thread.random;
    refills = new Countdown(amount, random);
  }

  @Override
  public boolean advance(Step step) {
    if (!isHalfway && !refills.next(slots)) {
      return false;
    }
    if (isHalfway || pile.size() < slots) {
      isHalfway = false;
      thread.allocate(step, request, pile);
    } else if (slots == 1 && thread.isLastCall()) {
      // A lone free would leave the pile empty at the end; a resize frees and refills in one call.
      thread.resize(step, request.size(), request.site(), pile);
    } else {
      isHalfway = true;
      pile.vacate(random, step.block);
      thread.call(step, CallKind.FREE, 0, 0);
      if (pause instanceof Distribution.Constant constant && constant.value() == 0) {
        thread.leaveTo(this);
      }
    }
    thread.pauseAfterwards(pause);
    return true;
  }

  @Override
  public long callsAlone() {
    return Math.min(refills.left(), Long.MAX_VALUE / 2) * (pile.size() < slots ? 1 : 2);
  }

  /** As {@link #advance} on a full pile with no pause; false if that does not serve any more. */
  public boolean goOn(Step step) {
    if (isHalfway) {
      step.call(request.kind(), request.argument(), request.size().draw(random));
      step.call.site = request.site();
    } else if (!step.block.isNull() && refills.nextIfAny()) {
      pile.refillAndVacate(random, step.block);
      step.call(CallKind.FREE, 0, 0);
    } else {
      return false;
    }
    isHalfway = !isHalfway;
    return true;
  }

  /** Where the outcome of {@link #goOn}'s last call belongs. */
  public @Nullable BlockHolder receiver() {
    return isHalfway ? null : pile;
  }
}
