package io.arenasim.experiments.inspect;

import io.arenasim.arenas.AllocatorKind;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Setup;
import io.arenasim.arenas.Sizes;
import io.arenasim.engine.input.Quantities;
import io.arenasim.experiments.run.Replay;
import io.arenasim.experiments.run.Session;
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
public record Explanation(Call call, Made made, List<Kernel.Served> traps, Setup setup) {
  /** Starts the kernel's log; each later call of the session must then be explained. */
  public static void prepare(Session session) {
    session.inspector().drainTraps();
  }

  /** Of the call that the session has just made. */
  public static Explanation of(Call call, Made made, Session session) {
    return new Explanation(call, made, session.inspector().drainTraps(), session.setup());
  }

  /** Puts each call before its line of the listing, and its steps after it, as comments. */
  public static Replay.Commentator commentator(Session session) {
    prepare(session);
    return (call, made, lines) -> {
      int lastComment = lines.lastIndexOf("\n# ");
      int start = lastComment < 0 ? 0 : lines.indexOf("\n", lastComment + 1) + 1;
      Explanation explanation = of(call, made, session);
      lines.insert(start, "# " + explanation.heading() + "\n");
      explanation.steps().forEach(step -> lines.append("#   ").append(step).append('\n'));
    };
  }

  /** The call, as a trace would have it. */
  public String heading() {
    return TraceLine.of(call);
  }

  /** Never empty: the last one is the time taken. */
  public List<String> steps() {
    List<String> steps = new ArrayList<>();
    boolean hasChunks = setup.allocator() == AllocatorKind.PTMALLOC2;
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
    long faults = traps.stream().mapToLong(SystemCallText::faultsOf).sum();
    String time = "took " + Quantities.formatNs(made.endNs() - made.turnNs());
    steps.add(
        faults == 0 ? time : time + ", with " + faults + " page fault" + (faults > 1 ? "s" : ""));
    return steps;
  }
}
