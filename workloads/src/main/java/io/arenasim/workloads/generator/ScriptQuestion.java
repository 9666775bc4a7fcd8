package io.arenasim.workloads.generator;

import io.arenasim.workloads.Exchange;

/** What a scripted thread asks of the exchange. Queues, tables and the rest go by number. */
public sealed interface ScriptQuestion extends Exchange.Question {
  /** How many calls the thread has made so far. */
  long callsMade();

  /** Main has done its steps, and the workers may start. */
  record Start(long callsMade) implements ScriptQuestion {}

  /** The thread has made all the calls that it was allowed. */
  record MoreCalls(long callsMade) implements ScriptQuestion {}

  /** Adds a batch to a queue, once it holds fewer than {@code limit} batches. */
  record Send(long callsMade, int queue, int limit, long[] blocks) implements ScriptQuestion {}

  /** Takes a queue's oldest batch, once there is one. */
  record Receive(long callsMade, int queue) implements ScriptQuestion {}

  /** Puts each block in its slot of a table, and takes what was there. */
  record Swap(long callsMade, int table, int[] slots, long[] blocks) implements ScriptQuestion {}

  /** Waits in line until fewer than {@code atOnce} threads are in this critical section. */
  record EnterSection(long callsMade, int section, int atOnce) implements ScriptQuestion {}

  record LeaveSection(long callsMade, int section) implements ScriptQuestion {}

  /** Waits until every worker that has this barrier among its steps has come to it. */
  record Meet(long callsMade, int barrier) implements ScriptQuestion {}
}
