package io.arenasim.experiments.inspect;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.Quantities;
import io.arenasim.kernel.Kernel;
import io.arenasim.threads.CallResult;
import io.arenasim.threads.LockHold;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceLine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells the path that a call took, and the system calls that it made. */
public record Explanation(
    Call call, CallResult result, List<Kernel.Served> traps, long pageFaults, Setup setup) {
  /** The call, as a trace would have it. */
  public String heading() {
    return TraceLine.of(call);
  }

  /** Never empty: the last one is the time taken. */
  public List<String> steps() {
    List<String> steps = new ArrayList<>();
    boolean hasChunks = setup.allocator().has(AllocatorKind.Feature.CHUNKS);
    if (hasChunks && call.kind == CallKind.MALLOC && result.returned() != 0) {
      long chunkBytes = setup.sizes().chunkFor(setup.platform().toWord(call.sizeBytes));
      steps.add("needed a chunk of " + chunkBytes + " bytes, with the header and rounding");
    }
    Route.stepsOf(result.route()).forEach(step -> steps.add(step.description()));
    traps.stream()
        .flatMap(served -> SystemCallText.of(served).stream())
        .forEach(text -> steps.add("system call: " + text));
    Stream.of(result.holds())
        .map(LockHold::arena)
        .distinct()
        .forEach(arena -> steps.add("held the lock of arena " + arena));
    String faults = pageFaults == 1 ? "1 page fault" : pageFaults + " page faults";
    String time = "took " + Quantities.formatNs(result.endNs() - result.turnNs());
    steps.add(pageFaults == 0 ? time : time + ", with " + faults);
    return steps;
  }
}
