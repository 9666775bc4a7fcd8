package io.arenasim.workloads.playback;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceReader;
import java.util.ArrayList;
import java.util.List;

/** The calls that depend on addresses. Each has a window to itself, and may kill the process. */
final class LoneCalls {
  private final TraceReader reader;
  private final Addressing addressing;
  private final boolean allowsMisuse;

  /** The call that has the open window to itself, or zero. */
  private long position;

  private boolean isMisuse;
  private long firstUnnoticedPosition;
  private long unnoticedCalls;

  LoneCalls(TraceReader reader, IdTable ids, Setup setup) {
    this.reader = reader;
    addressing = new Addressing(ids, setup);
    allowsMisuse = setup.diagnosesMisuse();
  }

  boolean includes(Call call, Window window) {
    if (call.kind.takesAddress() || call.kind == CallKind.SBRK) {
      return true;
    }
    return allowsMisuse
        && (call.resizesToZero()
            || ((call.kind == CallKind.FREE || call.kind.resizes()) && !window.holds(call.id)));
  }

  /** Gives the call its address, once every earlier call has been made. */
  void resolve(Call call) {
    try {
      addressing.resolve(call);
      position = call.position;
      isMisuse = (call.options & Call.MISUSE) != 0;
    } catch (BadInputException e) {
      throw e.at(reader.place(call.position));
    }
  }

  /** The process has lived to see the end of a window. */
  void noteSurvival() {
    if (isMisuse && unnoticedCalls++ == 0) {
      firstUnnoticedPosition = position;
    }
    position = 0;
    isMisuse = false;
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
    if (position != 0) {
      warnings.add(reader.place(position) + ": this call ended the process");
    }
    return warnings;
  }
}
