package io.arenasim.threads;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.threads.tcache.Tcache;
import io.arenasim.threads.tcache.TcacheHits;
import io.arenasim.workloads.BlockWords;
import io.arenasim.workloads.CallPlan;
import io.arenasim.workloads.Step;
import org.jspecify.annotations.Nullable;

/** Takes a thread through the pauses and tcache hits of a {@link CallPlan}, which need no turn. */
final class PlanRunner {
  private static final int NOT_BEGUN = -1;

  private final int thread;
  private final Step step;
  private final CallPlan plan;
  private final MallocFamily family;
  private final Tcache tcache;
  private final ThreadSchedule schedule;
  private final VirtualClock clock;
  private final boolean makesCalls;
  private final long callNs;
  private @Nullable TcacheHits hits;

  /** What is left of the pause before the next call. */
  private long pauseNs = NOT_BEGUN;

  /**
   * @param makesCalls false if even tcache hits must wait for their turns
   */
  PlanRunner(
      int thread,
      Step step,
      MallocFamily family,
      ThreadSchedule schedule,
      VirtualClock clock,
      boolean makesCalls) {
    this.thread = thread;
    this.step = step;
    this.plan = step.plan;
    this.family = family;
    this.tcache = family.tcache();
    this.schedule = schedule;
    this.clock = clock;
    this.makesCalls = makesCalls;
    this.callNs = family.tcacheCallNs();
  }

  /**
   * Gets some way, starting no call at {@code untilNs} or later. False, with nothing done, if the
   * next call is due and needs a turn.
   */
  boolean goAhead(long untilNs, long sliceEndNs) {
    boolean isHit = makesCalls && isHit();
    if (pauseNs == NOT_BEGUN) {
      if (isHit && serveHits(untilNs)) {
        return true;
      }
      pauseNs = plan.pauseNs();
    }
    if (pauseNs > 0) {
      long spentNs = Math.min(pauseNs, sliceEndNs - clock.nowNs());
      clock.spend(spentNs);
      pauseNs -= spentNs;
      return true;
    }
    return isHit && serveOne();
  }

  /** The call that was due has been made. */
  void onCalled() {
    pauseNs = NOT_BEGUN;
  }

  private boolean isHit() {
    return plan.frees()
        ? tcache.hasRoomFor(BlockWords.usableBytes(plan.blocks(), plan.blockAt()))
        : tcache.canServe(plan.sizeBytes());
  }

  private boolean serveHits(long untilNs) {
    if (callNs > TcacheHits.MAX_CALL_NS) {
      return false;
    } else if (hits == null) {
      hits = new TcacheHits(tcache, thread, callNs);
    }
    long nowNs = clock.nowNs();
    int roomNs = (int) Math.min(Integer.MAX_VALUE, untilNs - 1 - nowNs + callNs);
    hits.serve(plan.calls(), plan.next(), plan.end(), plan.blocks(), roomNs);
    if (hits.count() == 0) {
      return false;
    }
    family.stats().called(hits, nowNs, plan.calls(), plan.next());
    schedule.called(hits, nowNs - callNs);
    clock.spend(hits.durationNs());
    plan.skip(hits.count());
    return true;
  }

  /** For a hit that no run takes, as after a pause that has crossed the horizon. */
  private boolean serveOne() {
    long nowNs = clock.nowNs();
    plan.load(step.call, step.block);
    long heldBytes = plan.frees() ? step.block.requestedBytes : 0;
    if (!family.performLocally(step.call, step.block)) {
      return false;
    }
    schedule.called(nowNs, step.block.requestedBytes - heldBytes);
    plan.store(step.block);
    onCalled();
    return true;
  }
}
