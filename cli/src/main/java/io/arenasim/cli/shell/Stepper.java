package io.arenasim.cli.shell;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.inspect.Explanation;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceLine;
import io.arenasim.traces.TraceReader;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Moves the process forwards, by typed calls or a trace's, and backwards. */
final class Stepper implements AutoCloseable {
  private final ActorSystem<?> system;
  private final Setup setup;
  private final @Nullable TraceReader trace;
  private final PrintWriter out;

  /** The trace's calls that were taken back, the next one first. */
  private final Deque<Call> takenBack = new ArrayDeque<>();

  private InspectedProcess process;
  private @Nullable Explanation fatal;
  private volatile boolean isInterrupted;

  Stepper(ActorSystem<?> system, Setup setup, @Nullable TraceReader trace, PrintWriter out) {
    this.system = system;
    this.setup = setup;
    this.trace = trace;
    this.out = out;
    process = new InspectedProcess(system, setup);
  }

  InspectedProcess process() {
    return process;
  }

  /** The last call, even if it was taken back for ending the process. */
  Optional<Explanation> lastCall() {
    return fatal != null ? Optional.of(fatal) : process.lastCall();
  }

  void performTyped(Call call) {
    call.position = 0;
    perform(call, true);
  }

  /** Makes the trace's next calls, and stops early after one that ends the process. */
  void step(long count, boolean showsCalls) {
    if (trace == null) {
      throw new BadInputException("there is no trace; start with 'arenasim shell TRACE'");
    }
    isInterrupted = false;
    for (long made = 0; made < count; made++) {
      Call call = takenBack.isEmpty() ? read(trace) : takenBack.pop();
      if (call == null) {
        out.println("The trace has ended.");
        return;
      }
      if (showsCalls) {
        out.println("# " + TraceLine.of(call));
      }
      if (!performFrom(trace, call, showsCalls) || isInterrupted) {
        out.println("Stopped after " + trace.place(call.position) + ".");
        return;
      }
    }
  }

  /** Stops a long {@link #step}; any thread may call it. */
  void interrupt() {
    isInterrupted = true;
  }

  /** Takes back the last calls; those of the trace will be the next to be stepped. */
  void undo(long count) {
    List<Call> calls =
        process
            .calls()
            .orElseThrow(() -> new BadInputException("too many calls were made to take any back"));
    int kept = (int) Math.max(0, calls.size() - count);
    for (int i = calls.size() - 1; i >= kept; i--) {
      if (calls.get(i).position > 0) {
        takenBack.push(calls.get(i));
      }
    }
    restartWith(calls.subList(0, kept));
    fatal = null;
    out.println("Took back " + Views.counted(calls.size() - kept, "call") + ".");
  }

  @Override
  public void close() {
    process.close();
  }

  private static @Nullable Call read(TraceReader trace) {
    Call call = new Call();
    return trace.next(call) ? call : null;
  }

  private boolean performFrom(TraceReader source, Call call, boolean showsResult) {
    try {
      return perform(call, showsResult);
    } catch (BadInputException e) {
      throw e.at(source.place(call.position));
    }
  }

  /** Returns whether the process lived through it. */
  private boolean perform(Call call, boolean showsResult) {
    if (call.thread == 0 && call.kind == CallKind.EXIT) {
      return true;
    }
    String lines = process.perform(call);
    boolean isFatal = process.session().isKilled();
    fatal = isFatal ? process.lastCall().orElseThrow() : null;
    if (showsResult || isFatal) {
      out.print(lines);
    }
    if (isFatal) {
      process.calls().ifPresent(this::revive);
    }
    return !isFatal;
  }

  private void revive(List<Call> calls) {
    restartWith(calls.subList(0, calls.size() - 1));
    out.println("That ended the process. The shell has taken the call back, so you can go on.");
  }

  private void restartWith(List<Call> calls) {
    process.close();
    process = new InspectedProcess(system, setup);
    calls.forEach(process::perform);
  }
}
