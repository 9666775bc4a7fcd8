package io.arenasim.threads;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.threads.tcache.Tcache;
import io.arenasim.threads.tcache.TcacheHits;
import io.arenasim.threads.tcache.TcacheRefills;
import io.arenasim.workloads.BlockWords;
import io.arenasim.workloads.CallPlan;
import io.arenasim.workloads.Step;
import org.jspecify.annotations.Nullable;

/** Takes a thread through a {@link CallPlan}, whose pauses and tcache hits need no turn. */
final class PlanRunner {
  private static final int NOT_BEGUN = -1;

  private final int thread;
  private final Step step;
  private final CallPlan plan;
  private final ThreadStats stats;
  private final Tcache tcache;
  private final ThreadSchedule schedule;
  private final VirtualClock clock;
  private final CallPerformer calls;
  private final long callNs;
  private @Nullable TcacheHits hits;
  private @Nullable TcacheRefills refills;

  /** What is left of the pause before the next call. */
  private long pauseNs = NOT_BEGUN;

  /** The next call needs a turn. Where threads alternate, nearly every call has to wait for it. */
  private boolean awaitsTurn;

  PlanRunner(
      int thread,
      Step step,
      MallocFamily family,
      ThreadSchedule schedule,
      VirtualClock clock,
      CallPerformer calls) {
    this.thread = thread;
    this.step = step;
    this.plan = step.plan;
    this.stats = family.stats();
    this.tcache = family.tcache();
    this.schedule = schedule;
    this.clock = clock;
    this.calls = calls;
    this.callNs = family.tcacheCallNs();
  }

  /**
   * Gets some way, starting no call at {@code untilNs} or later. False, with nothing done, if the
   * next call is due and needs a turn.
   */
  boolean goAhead(long untilNs, long sliceEndNs) {
    if (awaitsTurn) {
      return false;
    }
    boolean isHit = calls.hasFastPath() && isHit();
    if (pauseNs == NOT_BEGUN) {
      if (isHit && serveRun(untilNs)) {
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
    awaitsTurn = !(isHit && serveOne());
    return !awaitsTurn;
  }

  /** Makes the call that is due, in its turn; false if it was put off. */
  boolean perform(int core) {
    boolean isMade = calls.performPlanned(core);
    pauseNs = isMade ? NOT_BEGUN : 0;
    awaitsTurn = false;
    return isMade;
  }

  private boolean isHit() {
    return plan.frees()
        ? tcache.hasRoomFor(BlockWords.usableBytes(plan.blocks(), plan.blockAt()))
        : tcache.canServe(plan.sizeBytes());
  }

  private boolean serveRun(long untilNs) {
    return callNs <= TcacheHits.MAX_CALL_NS
        && (plan.hasOnlyRefills() ? serveRefills(untilNs) : serveHits(untilNs));
  }

  private boolean serveRefills(long untilNs) {
    if (refills == null) {
      refills = new TcacheRefills(tcache, thread, callNs);
    }
    long nowNs = clock.nowNs();
    int most = plan.end() - plan.next();
    if (untilNs - nowNs < most * callNs) {
      most = (int) ((untilNs - nowNs) / callNs);
    }
    refills.begin(plan, nowNs, stats.digest());
    int count = refills.serve(plan.calls(), plan.next(), most, plan.blocks());
    if (count == 0) {
      return false;
    }
    stats.called(refills, count, plan.frees() ? 1 : 0);
    pass(refills.entries(), count, count * callNs);
    return true;
  }

  private boolean serveHits(long untilNs) {
    if (hits == null) {
      hits = new TcacheHits(tcache, thread, callNs);
    }
    long nowNs = clock.nowNs();
    int roomNs = (int) Math.min(Integer.MAX_VALUE, untilNs - 1 - nowNs + callNs);
    hits.serve(plan.calls(), plan.next(), plan.end(), plan.blocks(), roomNs);
    if (hits.count() == 0) {
      return false;
    }
    stats.called(hits, nowNs, plan.calls(), plan.next());
    pass(hits.entries(), hits.count(), hits.durationNs());
    return true;
  }

  private void pass(int[] entries, int count, long durationNs) {
    schedule.called(clock.nowNs() - callNs, entries, count, durationNs);
    clock.spend(durationNs);
    plan.skip(count);
  }

  /** For a hit that no run takes, as after a pause that has crossed the horizon. */
  private boolean serveOne() {
    plan.load(step.call, step.block);
    boolean isMade = calls.performLocally();
    if (isMade) {
      plan.store(step.block);
      pauseNs = NOT_BEGUN;
    }
    return isMade;
  }
}
