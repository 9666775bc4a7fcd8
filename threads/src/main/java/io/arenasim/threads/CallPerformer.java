package io.arenasim.threads;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.threads.malloc.TcacheMisses;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Step;
import org.jspecify.annotations.Nullable;

/** Makes the call that a step holds, or the next of its plan, and notes that it was made. */
final class CallPerformer {
  private final int thread;
  private final Step step;
  private final MallocFamily family;
  private final TcacheMisses misses;
  private final ThreadSchedule schedule;
  private final VirtualClock clock;
  private final boolean keepsJournal;
  private final boolean hasFastPath;
  private @Nullable CallResult result;
  private boolean hasExited;

  CallPerformer(
      int thread,
      Step step,
      MallocFamily family,
      ThreadSchedule schedule,
      VirtualClock clock,
      boolean keepsJournal) {
    this.thread = thread;
    this.step = step;
    this.family = family;
    this.misses = family.misses();
    this.schedule = schedule;
    this.clock = clock;
    this.keepsJournal = keepsJournal;
    hasFastPath = family.hasFastPath() && !keepsJournal;
  }

  /** False if every call must wait for its turn, and go the whole way. */
  boolean hasFastPath() {
    return hasFastPath;
  }

  /** Makes the step's call if tcache alone can serve it, which needs no turn. */
  boolean performLocally() {
    long nowNs = clock.nowNs();
    long heldBytes = step.call.kind == CallKind.FREE ? step.block.requestedBytes : 0;
    boolean isMade = hasFastPath && family.performLocally(step.call, step.block);
    if (isMade) {
      schedule.called(nowNs, step.block.requestedBytes - heldBytes);
    }
    return isMade;
  }

  /** False if the call was put off. */
  boolean perform(int core) {
    long nowNs = clock.nowNs();
    Call call = step.call;
    Block block = step.block;
    if (!call.kind.takesBlock()) {
      block.clear();
    }
    long heldBytes = block.requestedBytes;
    long oldAddress = block.address;
    if (!family.perform(call, block, core, true)) {
      return false;
    }
    schedule.called(nowNs, block.requestedBytes - heldBytes);
    if (keepsJournal) {
      result = CallResult.of(thread, call, oldAddress, block, family, clock.nowNs());
    }
    hasExited = call.kind == CallKind.EXIT;
    return true;
  }

  /** As {@link #perform}, for a planned call that tcache has missed. */
  boolean performPlanned(int core) {
    long nowNs = clock.nowNs();
    boolean isMade;
    if (hasFastPath && misses.covers(step.plan)) {
      isMade = misses.perform(step.plan, core);
      if (isMade) {
        schedule.called(nowNs, misses.liveChangeBytes());
      }
    } else {
      step.plan.load(step.call, step.block);
      isMade = perform(core);
      if (isMade) {
        step.plan.store(step.block);
      }
    }
    return isMade;
  }

  /** The call made since this was last asked, if the thread keeps a journal. */
  @Nullable CallResult takeResult() {
    CallResult taken = result;
    result = null;
    return taken;
  }

  /** True once after an exit: the next call is a new thread's. */
  boolean takeExit() {
    boolean taken = hasExited;
    hasExited = false;
    return taken;
  }
}
