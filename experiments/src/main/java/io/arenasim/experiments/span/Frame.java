package io.arenasim.experiments.span;

import io.arenasim.engine.Request;

/** What crosses a link. Requests nest: either end may ask while it owes a reply. */
public sealed interface Frame {
  /** What the other end must learn about virtual time before it goes on. */
  sealed interface News {}

  /** From the leader: the running thread's horizon, and the thread that is due next. */
  record Bounds(long horizonNs, long nextNs, int nextThread) implements News {}

  /**
   * From a follower.
   *
   * @param wakes pairs of thread and time
   * @param liveChanges packed by {@link LiveLog}
   */
  record Effects(long[] wakes, byte[] liveChanges) implements News {}

  /** The leader's first frame. */
  record Begin(boolean keepsJournal) implements Frame {}

  record Ask(News news, int address, Request<?> request) implements Frame {}

  /** See {@link Agenda#awaitTurn}. */
  record AwaitTurn(News news, int thread, long atNs) implements Frame {}

  record Reply(News news, Object value) implements Frame {}

  /** Takes the place of a reply. */
  record Failed(boolean isBadInput, String message) implements Frame {}

  /** The run is over, one way or the other. */
  record End() implements Frame {}
}
