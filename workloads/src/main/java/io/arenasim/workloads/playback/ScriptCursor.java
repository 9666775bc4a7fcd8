package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.workloads.CallPlan;
import io.arenasim.workloads.PlannedCalls;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.playback.PlaybackAnswer.Script;

/** Goes through the calls of one script, whether they are plain or have details. */
final class ScriptCursor {
  private static final long[] NOTHING = {};

  private long[] calls = NOTHING;
  private long[] details = NOTHING;
  private int size;
  private int call;

  void begin(Script script) {
    calls = script.calls();
    details = script.details();
    size = script.size();
    call = 0;
  }

  /** An idle thread must not keep its last script alive. */
  void end() {
    calls = NOTHING;
    details = NOTHING;
  }

  /** Moves to the next call; false at the end. */
  boolean advance() {
    return ++call < size;
  }

  /** Leaves the calls from here on to the thread, unless this one has details. */
  boolean plan(Step step, long[] blocks) {
    if (hasDetails()) {
      return false;
    }
    step.plan(calls, call, size, blocks);
    return true;
  }

  /** Moves to where a plan has stopped; false at the end. */
  boolean follow(CallPlan plan) {
    call = plan.next();
    return call < size;
  }

  void read(Call into) {
    if (hasDetails()) {
      CallDetails.read(details, detailsAt(), into);
    } else {
      PlannedCalls.read(calls, call, into);
    }
  }

  /** From the end of the thread's last call, or from the start of the window. */
  long pauseNs() {
    return hasDetails()
        ? CallDetails.pauseNs(details, detailsAt())
        : PlannedCalls.pauseNs(calls, call);
  }

  int slot() {
    return PlannedCalls.slot(calls, call);
  }

  /** The ticket under which another thread hands the block over, if one does. */
  int awaits() {
    return hasDetails() ? CallDetails.awaits(details, detailsAt()) : CallDetails.NO_TICKET;
  }

  /** The ticket under which this thread must hand the block on, if it must. */
  int handsOver() {
    return hasDetails() ? CallDetails.handsOver(details, detailsAt()) : CallDetails.NO_TICKET;
  }

  private boolean hasDetails() {
    return PlannedCalls.isOther(calls, call);
  }

  private int detailsAt() {
    return PlannedCalls.key(calls, call);
  }
}
