package io.arenasim.workloads.playback;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Cuts a trace into windows. One ends where overlap would change the program: at its first call, at
 * its first thread, after a mallopt, between threads that start and threads that exit, and around
 * each call that depends on addresses.
 */
final class WindowReader {
  private static final int MAX_CALLS = 1 << 14;
  private static final long MAX_TIME_NS = 1L << 60;

  private final TraceReader reader;
  private final IdTable ids;
  private final Addressing addressing;
  private final boolean allowsMisuse;
  private final Call call = new Call();
  private final BitSet alive = new BitSet();
  private boolean hasCall;
  private boolean isOver;
  private boolean isFirst = true;
  private boolean isMultiThreaded;
  private long latestNs;

  /** The call that has the open window to itself, or zero. */
  private long lonePosition;

  private boolean isLoneCallMisuse;
  private long firstUnnoticedPosition;
  private long unnoticedCalls;

  WindowReader(TraceReader reader, IdTable ids, Setup setup) {
    addressing = new Addressing(ids, setup);
    allowsMisuse = setup.diagnosesMisuse();
    this.reader = reader;
    this.ids = ids;
    alive.set(0);
  }

  /** The next window; an empty one at the end of the trace. */
  Window next() {
    noteSurvival();
    if (isFirst && peek() && call.timeNs != Call.NO_TIME) {
      latestNs = call.timeNs;
    }
    Window window = new Window(ids, latestNs, allowsMisuse);
    boolean hasStart = false;
    boolean hasExit = false;
    while (window.size() < MAX_CALLS && peek()) {
      boolean starts = !alive.get(call.thread);
      boolean exits = call.kind == CallKind.EXIT;
      boolean standsAlone = dependsOnAddresses(window);
      if (window.size() > 0
          && (standsAlone || (starts && (hasExit || !isMultiThreaded)) || (exits && hasStart))) {
        break;
      }
      hasStart |= starts;
      hasExit |= exits;
      if (standsAlone) {
        resolve();
      }
      accept(window);
      if (isFirst || standsAlone || call.kind == CallKind.MALLOPT) {
        isFirst = false;
        break;
      }
    }
    return window;
  }

  /** Where the process died, if a lone call killed it, and the errors that it survived. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (unnoticedCalls > 0) {
      warnings.add(
          reader.place(firstUnnoticedPosition)
              + ": this error would not stop the program at this call, and may corrupt its heap"
              + (unnoticedCalls > 1 ? " (and so would " + (unnoticedCalls - 1) + " more)" : ""));
    }
    if (lonePosition != 0) {
      warnings.add(reader.place(lonePosition) + ": this call ended the process");
    }
    return warnings;
  }

  private void noteSurvival() {
    if (isLoneCallMisuse && unnoticedCalls++ == 0) {
      firstUnnoticedPosition = lonePosition;
    }
    lonePosition = 0;
    isLoneCallMisuse = false;
  }

  private boolean dependsOnAddresses(Window window) {
    boolean usesBlock = call.kind == CallKind.FREE || call.kind.resizes();
    return call.kind.takesAddress()
        || call.kind == CallKind.SBRK
        || (allowsMisuse && (call.resizesToZero() || (usesBlock && !window.holds(call.id))));
  }

  private void resolve() {
    try {
      addressing.resolve(call);
      lonePosition = call.position;
      isLoneCallMisuse = (call.options & Call.MISUSE) != 0;
    } catch (BadInputException e) {
      throw e.at(reader.place(call.position));
    }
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
