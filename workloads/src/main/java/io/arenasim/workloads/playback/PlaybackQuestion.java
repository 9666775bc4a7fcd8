package io.arenasim.workloads.playback;

import io.arenasim.workloads.Exchange;

/** What a thread that plays a trace asks of the exchange. */
public sealed interface PlaybackQuestion extends Exchange.Question {
  /** Hands back what the last script left of its blocks, and waits for the next. */
  record NextScript(long[] blocks, long nowNs) implements PlaybackQuestion {}

  /** Passes on the block that a call left, for the thread that uses it next. */
  record HandOver(int ticket, long[] block) implements PlaybackQuestion {}

  record Await(int ticket) implements PlaybackQuestion {}

  /** The trace is at fault; the exchange knows the file's name. */
  record Reject(long position, String objection) implements PlaybackQuestion {}
}
