package io.arenasim.experiments.replay;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.io.BadInputException;
import io.arenasim.threads.CallResult;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;

/** Plays a trace in file order and writes its placement listing. */
public final class Replay {
  /** Sees each call after its line, if it has one, and may add lines of its own. */
  public interface Commentator {
    Commentator SILENT = (call, result, lines) -> {};

    void comment(Call call, CallResult result, StringBuilder lines);
  }

  private static final int FLUSH_CHARS = 1 << 15;

  private Replay() {}

  public static void list(TraceReader trace, Setup setup, Writer out) {
    try (LocalSystem local = LocalSystem.start();
        Session session = new Session(local.system(), setup)) {
      list(trace, session, out, Commentator.SILENT);
    }
  }

  public static void list(TraceReader trace, Session session, Writer out, Commentator commentator) {
    Listing listing = new Listing(session);
    StringBuilder lines = new StringBuilder();
    Call call = new Call();
    while (!session.isKilled() && trace.nextEvent(call)) {
      if (call.thread == 0 && call.kind == CallKind.EXIT) {
        continue;
      }
      CallResult result = perform(session, call, trace);
      if (!call.kind.isEvent() || session.isKilled()) {
        listing.append(call, result, lines);
        commentator.comment(call, result, lines);
      }
      if (lines.length() >= FLUSH_CHARS) {
        flush(lines, out);
      }
    }
    flush(lines, out);
  }

  private static CallResult perform(Session session, Call call, TraceReader trace) {
    try {
      return session.perform(call);
    } catch (BadInputException e) {
      throw e.at(trace.place(call.position));
    }
  }

  private static void flush(StringBuilder lines, Writer out) {
    try {
      out.append(lines).flush();
      lines.setLength(0);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write the listing: " + e.getMessage(), e);
    }
  }
}
