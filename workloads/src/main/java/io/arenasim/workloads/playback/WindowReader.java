package io.arenasim.workloads.playback;

import io.arenasim.engine.input.BadInputException;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.trace.TraceReader;
import java.util.BitSet;

/**
 * Cuts a trace into windows. One ends where overlap would change the program: at its first call, at
 * its first thread, after a mallopt, and between threads that start and threads that exit.
 */
final class WindowReader {
  private static final int MAX_CALLS = 1 << 14;
  private static final long MAX_TIME_NS = 1L << 60;

  private final TraceReader reader;
  private final IdTable ids;
  private final Call call = new Call();
  private final BitSet alive = new BitSet();
  private boolean hasCall;
  private boolean isOver;
  private boolean isFirst = true;
  private boolean isMultiThreaded;
  private long latestNs;

  WindowReader(TraceReader reader, IdTable ids) {
    this.reader = reader;
    this.ids = ids;
    alive.set(0);
  }

  /** The next window; an empty one at the end of the trace. */
  Window next() {
    if (isFirst && peek() && call.timeNs != Call.NO_TIME) {
      latestNs = call.timeNs;
    }
    Window window = new Window(ids, latestNs);
    boolean hasStart = false;
    boolean hasExit = false;
    while (window.size() < MAX_CALLS && peek()) {
      boolean starts = !alive.get(call.thread);
      boolean exits = call.kind == CallKind.EXIT;
      if (window.size() > 0 && ((starts && (hasExit || !isMultiThreaded)) || (exits && hasStart))) {
        break;
      }
      hasStart |= starts;
      hasExit |= exits;
      accept(window);
      if (isFirst || call.kind == CallKind.MALLOPT) {
        isFirst = false;
        break;
      }
    }
    return window;
  }

  private void accept(Window window) {
    window.add(call);
    hasCall = false;
    alive.set(call.thread, call.kind != CallKind.EXIT);
    isMultiThreaded |= call.thread != 0;
    latestNs = Math.max(latestNs, call.timeNs);
  }

  private boolean peek() {
    while (!hasCall && !isOver) {
      isOver = !reader.next(call);
      hasCall = !isOver && !(call.thread == 0 && call.kind == CallKind.EXIT);
    }
    if (hasCall && (call.timeNs < Call.NO_TIME || call.timeNs > MAX_TIME_NS)) {
      throw new BadInputException("the time is beyond the limit of 2^60 ns")
          .at(reader.place(call.position));
    }
    return hasCall;
  }
}
