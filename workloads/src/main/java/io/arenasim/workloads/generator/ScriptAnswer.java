package io.arenasim.workloads.generator;

import io.arenasim.workloads.Exchange;

/** What the exchange tells a scripted thread. */
public sealed interface ScriptAnswer extends Exchange.Answer {
  /** Done. The thread now holds {@code blocks}, and may make calls up to this total. */
  record Proceed(long callsAllowed, long[] blocks) implements ScriptAnswer {}

  /** Every call has been made. The thread keeps any blocks that it offered. */
  record Stop() implements ScriptAnswer {}
}
