package io.arenasim.workloads.playback;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceReader;
import io.arenasim.workloads.RecordedMemory;
import io.arenasim.workloads.playback.order.Lookahead;
import io.arenasim.workloads.playback.order.OverlapLimit;
import java.util.List;

/**
 * Cuts a trace into windows. One ends where overlap would change the program's memory: see {@link
 * OverlapLimit}, {@link #mustOpenWindow} and {@link #mustCloseWindow}.
 */
final class WindowReader {
  private static final long MAX_TIME_NS = 1L << 60;

  private final TraceReader reader;
  private final Window window;
  private final Lookahead ahead;
  private final LoneCalls loneCalls;
  private final OverlapLimit limit = new OverlapLimit();
  private final LiveThreads threads = new LiveThreads();
  private final RealMemory real = new RealMemory();
  private final Pace pace = new Pace();
  private boolean hasStart;
  private boolean hasExit;
  private boolean hasCalled;

  /** When the calls so far ended in the recording. Its first time counts as the run's start. */
  private long playedNs = Call.NO_TIME;

  /** As {@link #playedNs}, for the events that no thread plays. */
  private long observedNs = Call.NO_TIME;

  WindowReader(TraceReader reader, IdTable ids, Window window, Setup setup) {
    this.reader = reader;
    this.window = window;
    ahead = new Lookahead(reader, setup.machine().memoryBytes());
    loneCalls = new LoneCalls(reader, ids, setup);
  }

  /** Fills the window, which is closed; it stays empty at the end of the trace. */
  void fill(long nowNs) {
    loneCalls.noteSurvival();
    pace.mark(playedNs, nowNs);
    hasStart = false;
    hasExit = false;
    while (window.size() == 0 && !ahead.isOver()) {
      ahead.refill();
      if (playedNs == Call.NO_TIME && !ahead.isEmpty()) {
        playedNs = Math.max(0, ahead.first().timeNs);
        pace.mark(playedNs, nowNs);
      }
      window.open(playedNs);
      limit.open(ahead.peakLiveBytes());
      boolean isOpen = true;
      while (isOpen && window.size() < Window.MAX_CALLS && !ahead.isEmpty()) {
        isOpen = offer(ahead.first());
      }
    }
    if (window.size() == 0 && observedNs > playedNs) {
      addEnd();
    }
  }

  List<String> warnings() {
    return loneCalls.warnings();
  }

  RecordedMemory recorded() {
    return real.result(reader.origin().process().peakRssBytes(), ahead.peakLiveBytes(), pace);
  }

  /** Returns whether the window can take more. */
  private boolean offer(Call call) {
    requireSaneTime(call);
    if (isOnlyObserved(call)) {
      observedNs = Math.max(observedNs, call.timeNs);
      real.observe(call);
      ahead.removeFirst();
      return true;
    }
    if (call.kind.isEvent()) {
      threads.assign(call);
    }
    boolean isLone = loneCalls.includes(call, window);
    boolean fits = limit.admits(call, ahead.firstLiveChange());
    if (window.size() > 0 && (isLone || !fits || mustOpenWindow(call))) {
      return false;
    }
    if (isLone) {
      loneCalls.resolve(call);
    }
    accept(call);
    return !isLone && !mustCloseWindow(call);
  }

  private boolean isOnlyObserved(Call call) {
    return switch (call.kind) {
      case RSS, END -> true;
      case EXIT -> call.thread == threads.main();
      default -> false;
    };
  }

  /** Threads that start and exit keep their order, so that arenas are reused as they were. */
  private boolean mustOpenWindow(Call call) {
    boolean followsAll = call.timeNs >= playedNs;
    if (!threads.isAlive(call.thread) && (followsAll || hasExit || !threads.isMultiThreaded())) {
      return true;
    }
    return switch (call.kind) {
      case EXIT -> followsAll || hasStart;
      case TRIM, FORK -> true;
      default -> false;
    };
  }

  /** The first call takes the main arena, and the peak is reached before any later call is made. */
  private boolean mustCloseWindow(Call call) {
    boolean isFirstCall = !hasCalled && !call.kind.isEvent();
    hasCalled |= isFirstCall;
    return isFirstCall
        || call.kind == CallKind.MALLOPT
        || call.kind == CallKind.FORK
        || ahead.isAtPeak();
  }

  private void accept(Call call) {
    hasStart |= !threads.isAlive(call.thread);
    hasExit |= call.kind == CallKind.EXIT;
    try {
      threads.accept(call);
    } catch (BadInputException e) {
      throw e.at(reader.place(call.position));
    }
    real.observe(call);
    limit.accept(call, ahead.firstLiveChange());
    ahead.removeFirst();
    window.add(call);
    playedNs = Math.max(playedNs, call.timeNs + call.durationNs);
  }

  /** The process lives on after its last call, and so do its memory and a trimming thread. */
  private void addEnd() {
    Call end = new Call().set(CallKind.END, 0, 0);
    end.thread = threads.main();
    end.timeNs = observedNs;
    window.open(playedNs);
    window.add(end);
    playedNs = observedNs;
  }

  private void requireSaneTime(Call call) {
    if (call.timeNs < Call.NO_TIME || call.timeNs > MAX_TIME_NS || call.durationNs > MAX_TIME_NS) {
      throw new BadInputException("the time is beyond the limit of 2^60 ns")
          .at(reader.place(call.position));
    }
  }
}
