package io.arenasim.workloads.playback;

import io.arenasim.workloads.Exchange;

/** What the exchange tells a thread that plays a trace. */
public sealed interface PlaybackAnswer extends Exchange.Answer {
  /**
   * One thread's share of a window of the trace.
   *
   * @param openedNs the virtual time at which the window opened
   * @param calls laid out as {@link ScriptLayout} says
   * @param blocks by slot, the blocks that its IDs had before the window
   */
  record Script(long openedNs, long[] calls, long[] blocks) implements PlaybackAnswer {}

  record Handed(long[] block) implements PlaybackAnswer {}

  /** Replies to a hand-over, or to a request for a script once the trace is over. */
  record Nothing() implements PlaybackAnswer {}
}
