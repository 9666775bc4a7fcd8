package io.arenasim.experiments.partition;

import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Waking;
import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.Turn;
import io.arenasim.threads.SharedAccess;
import io.arenasim.threads.ThreadActor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/** Resumes the threads of one event queue in order: a partition's, or those of a whole run. */
public final class EventLoop {
  /** How far a thread may run ahead, unless there is a reason for another lead. */
  public static final int LEAD_NS = 1 << 14;

  /** Each thread of a stretch is asked for its live changes, so each makes the stretch longer. */
  private static final int STRETCH_PER_THREAD_SHIFT = 4;

  private final ActorGroup actors;
  private final ThreadListener listener;
  private final int leadNs;
  private final SharedAccess access;
  private final EventQueue queue = new EventQueue();

  /** The addresses of the threads that have run in this stretch, and the same by thread. */
  private final IntArrayList resumed = new IntArrayList();

  private boolean[] hasResumed = {};
  private long calls;
  private boolean awaitsMeeting;

  /**
   * @param leadNs changes the speed and never the result; at 1, every call is made at its turn
   */
  public EventLoop(ActorGroup actors, int leadNs, SharedAccess access, ThreadListener listener) {
    this.access = access;
    this.actors = actors;
    this.leadNs = leadNs;
    this.listener = listener;
  }

  public EventQueue queue() {
    return queue;
  }

  /** All so far. */
  public Effort effort() {
    return new Effort(
        calls, actors.requests(), actors.sharedRequests(), actors.predictableRequests());
  }

  /**
   * Runs what starts before {@code untilNs}, but no more than takes about {@code stretchNs} of the
   * host's time, and nothing after a turn that needs a meeting. Returns how the threads changed the
   * live bytes meanwhile.
   */
  public List<LiveChanges> runStretch(long untilNs, long stretchNs) {
    long endNs = workNs() + stretchNs;
    long perThreadNs = stretchNs >> STRETCH_PER_THREAD_SHIFT;
    awaitsMeeting = false;
    while (queue.firstNs() < untilNs
        && !awaitsMeeting
        && workNs() <= endNs + resumed.size() * perThreadNs) {
      resumeFirst(Math.min(queue.firstNs() + leadNs, untilNs), access);
    }
    return drainLiveChanges();
  }

  /** Whether the last stretch ended at a turn that needs the shared actors. */
  boolean awaitsMeeting() {
    return awaitsMeeting;
  }

  /** Runs the first turn alone, with the shared actors in reach. */
  List<LiveChanges> runMeeting() {
    resumeFirst(queue.firstNs() + 1, SharedAccess.ALL);
    return drainLiveChanges();
  }

  private List<LiveChanges> drainLiveChanges() {
    int[] addresses = resumed.toIntArray();
    resumed.clear();
    for (int address : addresses) {
      hasResumed[Address.numberOf(address)] = false;
    }
    return actors.askEach(addresses, new ThreadActor.DrainLiveChanges());
  }

  private long workNs() {
    return Effort.workNs(calls, actors.requests());
  }

  private void resumeFirst(long horizonNs, SharedAccess allowed) {
    long nowNs = queue.firstNs();
    int thread = queue.firstThread();
    Turn next = queue.second();
    boolean isFirst = thread >= hasResumed.length || !hasResumed[thread];
    if (isFirst) {
      noteResumed(thread);
    }
    Object answer =
        actors.route(
            Address.thread(thread),
            new ThreadActor.Resume(nowNs, horizonNs, next.atNs(), next.thread(), allowed));
    ThreadActor.Paused paused =
        (ThreadActor.Paused) (answer instanceof Waking waking ? waking.reply() : answer);
    if (paused.dueNs() == Turn.NEVER) {
      queue.removeFirst();
    } else {
      queue.replaceFirst(paused.dueNs(), thread);
    }
    if (answer instanceof Waking waking) {
      queue.addAll(waking.events());
    }
    awaitsMeeting = paused.needsMeeting();
    calls += paused.calls();
    if (isFirst || leadNs == 1 || paused.hasEnded() || paused.calls() == 0) {
      listener.onPaused(thread, paused);
    }
  }

  private void noteResumed(int thread) {
    if (thread >= hasResumed.length) {
      hasResumed = Arrays.copyOf(hasResumed, 2 * thread + 1);
    }
    hasResumed[thread] = true;
    resumed.add(Address.thread(thread));
  }
}
