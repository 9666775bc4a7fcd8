package io.arenasim.workloads.playback;

import io.arenasim.workloads.Exchange;

/** What the exchange tells a thread that plays a trace. */
public sealed interface PlaybackAnswer extends Exchange.Answer {
  /**
   * One thread's share of a window of the trace.
   *
   * @param startNs the recorded time at which the window opens
   * @param calls laid out as {@link ScriptLayout} says
   * @param blocks for each call, the block that its ID had before the window
   */
  record Script(long startNs, long[] calls, long[] blocks) implements PlaybackAnswer {}

  record Handed(long[] block) implements PlaybackAnswer {}

  /** Replies to a hand-over, or to a request for a script once the trace is over. */
  record Nothing() implements PlaybackAnswer {}
}
