package io.arenasim.experiments.inspect;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.io.Quantities;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.Trap;
import io.arenasim.threads.CallResult;
import io.arenasim.threads.LockHold;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes each thread's lock waits, lock holds and system calls in Chrome's trace format. */
public final class Timeline implements RunWatcher.Journal, Closeable {
  /** A stretch of virtual time. */
  public record Window(long fromNs, long toNs) {
    public static final Window WHOLE_RUN = new Window(0, Long.MAX_VALUE);
  }

  /** About 50 MB, which a browser still opens with ease. */
  static final int MAX_EVENTS = 500_000;

  private static final int FORMAT = 1;
  private static final int PROCESS = 1;
  private static final int MICROSECOND_DIGITS = 3;

  private final JsonGenerator json;
  private final Window window;
  private final int maxEvents;
  private final BitSet named = new BitSet();
  private @Nullable Inspector process;
  private int events;
  private long cutAtNs = Long.MAX_VALUE;

  /** It closes {@code out}. */
  public Timeline(OutputStream out, Window window) throws IOException {
    this(out, window, MAX_EVENTS);
  }

  Timeline(OutputStream out, Window window, int maxEvents) throws IOException {
    this.json = new JsonFactory().createGenerator(out);
    this.window = window;
    this.maxEvents = maxEvents;
    json.writeStartObject();
    json.writeStringField("displayTimeUnit", "ns");
    json.writeObjectFieldStart("otherData");
    json.writeNumberField("format", FORMAT);
    json.writeEndObject();
    json.writeArrayFieldStart("traceEvents");
    writeName("process_name", 0, "arenasim");
  }

  @Override
  public void onStart(Inspector inspector) {
    process = inspector;
    inspector.drainTraps();
  }

  @Override
  public void onCall(CallResult outcome) {
    try {
      for (LockHold hold : outcome.holds()) {
        String arena = "arena " + hold.arena();
        write(outcome, "wait", "wait for " + arena, hold.triedNs(), hold.lockedNs(), "");
        write(outcome, "hold", "hold " + arena, hold.lockedNs(), hold.releasedNs(), "");
      }
      for (Kernel.Served served : requireNonNull(process).drainTraps()) {
        writeTrap(outcome, served);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write the timeline: " + e.getMessage(), e);
    }
  }

  /** What the user should know about the file, once the run has ended. */
  public Optional<String> warning() {
    if (cutAtNs != Long.MAX_VALUE) {
      return Optional.of(
          "the timeline stops at "
              + Quantities.formatNs(cutAtNs)
              + ", after "
              + maxEvents
              + " events");
    }
    return events == 0 ? Optional.of("the timeline is empty") : Optional.empty();
  }

  /** Closing the generator ends the open array and object. */
  @Override
  public void close() throws IOException {
    json.close();
  }

  private void writeTrap(CallResult outcome, Kernel.Served served) throws IOException {
    long endNs = served.atNs() + served.elapsedNs();
    Optional<SystemCallText> call = SystemCallText.of(served);
    if (call.isPresent()) {
      write(outcome, "syscall", call.get().name(), served.atNs(), endNs, call.get().toString());
    } else {
      String pages = served.trap() instanceof Trap.Touch ? "pages: " + served.result() : "";
      write(outcome, "fault", "page faults", served.atNs(), endNs, pages);
    }
  }

  private void write(
      CallResult outcome, String kind, String name, long fromNs, long toNs, String detail)
      throws IOException {
    long startNs = Math.max(fromNs, window.fromNs());
    long endNs = Math.min(toNs, window.toNs());
    if (startNs >= endNs) {
      return;
    }
    if (events == maxEvents) {
      cutAtNs = Math.min(cutAtNs, Math.max(startNs, outcome.turnNs()));
      return;
    }
    events++;
    if (!named.get(outcome.thread())) {
      named.set(outcome.thread());
      writeName("thread_name", outcome.thread(), "thread " + outcome.thread());
    }
    begin("X", name, outcome.thread());
    json.writeStringField("cat", kind);
    json.writeNumberField("ts", BigDecimal.valueOf(startNs, MICROSECOND_DIGITS));
    json.writeNumberField("dur", BigDecimal.valueOf(endNs - startNs, MICROSECOND_DIGITS));
    end(detail.isEmpty() ? "in" : "detail", detail.isEmpty() ? outcome.kind().toString() : detail);
  }

  private void writeName(String kind, int thread, String name) throws IOException {
    begin("M", kind, thread);
    end("name", name);
  }

  private void begin(String phase, String name, int thread) throws IOException {
    json.writeStartObject();
    json.writeStringField("ph", phase);
    json.writeStringField("name", name);
    json.writeNumberField("pid", PROCESS);
    // As on Linux, the main thread's id is the process's; viewers take 0 for the idle task.
    json.writeNumberField("tid", PROCESS + thread);
  }

  private void end(String argument, String value) throws IOException {
    json.writeObjectFieldStart("args");
    json.writeStringField(argument, value);
    json.writeEndObject();
    json.writeEndObject();
  }
}
