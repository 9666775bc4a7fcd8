package io.arenasim.traces.recording;

import io.arenasim.traces.Call;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;

/** Numbers threads in the order of their first calls. A log serves one thread after another. */
final class ThreadNumbers {
  private static final int MAIN_LOG = 0;

  private final Int2IntOpenHashMap threadOfLog = new Int2IntOpenHashMap();
  private final IntArrayFIFOQueue ended = new IntArrayFIFOQueue();
  private int highest;

  int of(int log) {
    if (log == MAIN_LOG) {
      return 0;
    }
    int thread = threadOfLog.get(log);
    if (thread == 0) {
      thread = highest < Call.MAX_THREADS - 1 ? ++highest : ended.dequeueInt();
      threadOfLog.put(log, thread);
    }
    return thread;
  }

  /** Ends the log's thread and returns its number; zero if it made no call. */
  int end(int log) {
    int thread = threadOfLog.remove(log);
    if (thread != 0) {
      ended.enqueue(thread);
    }
    return thread;
  }
}
