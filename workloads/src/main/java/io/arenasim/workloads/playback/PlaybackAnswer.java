package io.arenasim.workloads.playback;

import io.arenasim.workloads.Exchange;

/** What the exchange tells a thread that plays a trace. */
public sealed interface PlaybackAnswer extends Exchange.Answer {
  /**
   * One thread's share of a window of the trace.
   *
   * @param openedNs the virtual time at which the window opened
   * @param size how many calls it has
   * @param calls as {@link io.arenasim.workloads.PlannedCalls}
   * @param details as {@link CallDetails}, each at the key of its placeholder
   * @param blocks by slot, the blocks that its IDs had before the window
   */
  record Script(long openedNs, int size, long[] calls, long[] details, long[] blocks)
      implements PlaybackAnswer {}

  record Handed(long[] block) implements PlaybackAnswer {}

  /** Replies to a hand-over, or to a request for a script once the trace is over. */
  record Nothing() implements PlaybackAnswer {}
}
