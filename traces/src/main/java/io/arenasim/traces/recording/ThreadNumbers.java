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
  private int main;

  int of(int log) {
    if (log == MAIN_LOG) {
      return main;
    }
    int thread = threadOfLog.get(log);
    if (thread == 0) {
      thread = highest < Call.MAX_THREADS - 1 ? ++highest : ended.dequeueInt();
      threadOfLog.put(log, thread);
    }
    return thread;
  }

  /** The process's first thread, which after a fork is the one that forked. */
  int main() {
    return main;
  }

  /** {@code thread} if it still has that log, and else the main thread. */
  int ifAlive(int thread, int log) {
    return threadOfLog.get(log) == thread && thread != 0 ? thread : main;
  }

  /** Goes on in a child, whose only thread is the one that had {@code log} in the parent. */
  void fork(int log) {
    main = of(log);
    threadOfLog.clear();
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
