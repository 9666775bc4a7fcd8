package io.arenasim.threads;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.threads.tcache.TcacheHits;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.LocalCalls;
import io.arenasim.workloads.Step;
import org.jspecify.annotations.Nullable;

/**
 * The fast path: computing and tcache hits, which no other thread can see. They need no message and
 * no turn.
 */
final class RunAhead implements LocalCalls {
  private final int thread;
  private final MallocFamily family;
  private final ThreadStats stats;
  private final ThreadSchedule schedule;
  private final VirtualClock clock;
  private final long callNs;
  private final boolean makesCalls;
  private @Nullable TcacheHits hits;

  /** No step may start at this time or later. */
  private long untilNs;

  RunAhead(
      int thread,
      MallocFamily family,
      ThreadSchedule schedule,
      VirtualClock clock,
      boolean keepsJournal) {
    this.thread = thread;
    this.family = family;
    this.schedule = schedule;
    this.clock = clock;
    stats = family.stats();
    callNs = family.tcacheCallNs();
    makesCalls = family.hasFastPath() && !keepsJournal;
  }

  void allowUntil(long endNs) {
    untilNs = endNs;
  }

  /** Takes the step that a program has handed over, if it is a local one. */
  boolean take(Step step) {
    if (step.kind == Step.Kind.CALL) {
      return makesCalls && make(step.call, step.block);
    }
    boolean fits = step.kind == Step.Kind.WORK && step.durationNs <= untilNs - clock.nowNs();
    if (fits) {
      clock.spend(step.durationNs);
    }
    return fits;
  }

  /** The program goes on to its next step afterwards, so each call leaves time for that. */
  @Override
  public int make(long[] calls, int from, int to, long[] blocks) {
    if (!makesCalls || callNs > TcacheHits.MAX_CALL_NS) {
      return from;
    }
    if (hits == null) {
      hits = new TcacheHits(family.tcache(), thread, callNs);
    }
    int call = from;
    do {
      long nowNs = clock.nowNs();
      int roomNs = (int) Math.max(0, Math.min(Integer.MAX_VALUE, untilNs - 1 - nowNs));
      hits.serve(calls, call, to, blocks, roomNs);
      if (hits.count() > 0) {
        stats.called(hits, nowNs, calls, call);
        schedule.called(hits, nowNs - callNs);
        clock.spend(hits.durationNs());
      }
      call += hits.count();
    } while (hits.count() == TcacheHits.CAPACITY);
    return call;
  }

  private boolean make(Call call, Block block) {
    long nowNs = clock.nowNs();
    long heldBytes = call.kind == CallKind.FREE ? block.requestedBytes : 0;
    boolean isMade = family.performLocally(call, block);
    if (isMade) {
      schedule.called(nowNs, block.requestedBytes - heldBytes);
    }
    return isMade;
  }
}
