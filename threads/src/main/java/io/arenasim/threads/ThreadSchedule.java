package io.arenasim.threads;

import io.arenasim.engine.ActorPort;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.Turn;
import org.jspecify.annotations.Nullable;

/** What a running thread knows of virtual time: what it was resumed with, and whom it has woken. */
final class ThreadSchedule {
  private final int thread;
  private final ActorPort port;
  private final LiveChanges.Log live = new LiveChanges.Log();

  private long horizonNs;
  private long nextNs;
  private int nextThread;
  private long dueNs;
  private boolean needsMeeting;
  private int calls;

  ThreadSchedule(int thread, ActorPort port) {
    this.thread = thread;
    this.port = port;
  }

  void begin(ThreadActor.Resume resume) {
    horizonNs = resume.horizonNs();
    nextNs = resume.nextNs();
    nextThread = resume.nextThread();
    dueNs = Turn.NEVER;
    needsMeeting = false;
    calls = 0;
    port.beginTurn(resume.nowNs(), thread);
  }

  /** The thread must pause before it starts anything at this time or later. */
  long horizonNs() {
    return horizonNs;
  }

  /** Begins a turn at this time, unless another thread of the partition is due earlier. */
  boolean takeTurn(long atNs) {
    if (!Turn.isBefore(atNs, thread, nextNs, nextThread) || !port.precedesWakes(atNs, thread)) {
      return false;
    }
    port.beginTurn(atNs, thread);
    return true;
  }

  /** Asks to be resumed, once the thread has paused. */
  void resumeAt(long atNs) {
    dueNs = atNs;
  }

  /** Asks to take the turn that it has begun again, at a meeting. */
  void askForMeeting() {
    dueNs = port.turnNs();
    needsMeeting = true;
  }

  /** Notes a call, and by how much it changed the program's live bytes. */
  void called(long atNs, long liveChangeBytes) {
    calls++;
    live.add(atNs, liveChangeBytes);
  }

  /**
   * Notes a run of calls by their entries, as if the one before it had begun at {@code beforeNs}.
   */
  void called(long beforeNs, int[] entries, int count, long durationNs) {
    calls += count;
    live.addAll(beforeNs, entries, count, durationNs);
  }

  ThreadActor.Paused pause(boolean hasEnded, long nowNs, @Nullable CallResult result) {
    return new ThreadActor.Paused(hasEnded, nowNs, dueNs, needsMeeting, calls, result);
  }

  LiveChanges drainLiveChanges() {
    return live.drain();
  }
}
