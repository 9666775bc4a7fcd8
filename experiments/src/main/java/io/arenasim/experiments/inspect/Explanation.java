package io.arenasim.experiments.inspect;

import io.arenasim.arenas.AllocatorKind;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.engine.input.Quantities;
import io.arenasim.kernel.Kernel;
import io.arenasim.threads.Hold;
import io.arenasim.threads.Made;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.trace.TraceLine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells the path that a call took, and the system calls that it made. */
public record Explanation(
    Call call, Made made, List<Kernel.Served> traps, long pageFaults, AllocatorKind allocator) {
  /** The call, as a trace would have it. */
  public String heading() {
    return TraceLine.of(call);
  }

  /** Never empty: the last one is the time taken. */
  public List<String> steps() {
    List<String> steps = new ArrayList<>();
    boolean hasChunks = allocator == AllocatorKind.PTMALLOC2;
    if (hasChunks && call.kind == CallKind.MALLOC && made.returned() != 0) {
      long chunkBytes = Sizes.chunkFor(call.sizeBytes);
      steps.add("needed a chunk of " + chunkBytes + " bytes, with the header and rounding");
    }
    Route.stepsOf(made.route()).forEach(step -> steps.add(step.description()));
    traps.stream()
        .flatMap(served -> SystemCallText.of(served).stream())
        .forEach(text -> steps.add("system call: " + text));
    Stream.of(made.holds())
        .map(Hold::arena)
        .distinct()
        .forEach(arena -> steps.add("held the lock of arena " + arena));
    String faults = pageFaults == 1 ? "1 page fault" : pageFaults + " page faults";
    String time = "took " + Quantities.formatNs(made.endNs() - made.turnNs());
    steps.add(pageFaults == 0 ? time : time + ", with " + faults);
    return steps;
  }
}
