package io.arenasim.traces;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.text.TextTraceReader;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;

/** One call as a line of a text trace, for those who type or read calls one at a time. */
public final class TraceLine {
  private TraceLine() {}

  /** Reads {@code THREAD CALL ARGS}. A complaint names no place. */
  public static Call parse(String line) {
    TraceInput input = TraceInput.of("", new ByteArrayInputStream((line + "\n").getBytes(UTF_8)));
    Call call = new Call();
    try (TraceReader reader = new TextTraceReader(input)) {
      if (!reader.next(call)) {
        throw new BadInputException("expected a call");
      }
      return call;
    } catch (BadInputException e) {
      throw new BadInputException(String.valueOf(e.getMessage()).replaceFirst("^:\\d+: ", ""));
    }
  }

  /** The call's line, without its times, its site or a line end. */
  public static String of(Call call) {
    Call untimed = new Call().copyFrom(call);
    untimed.timeNs = Call.NO_TIME;
    untimed.durationNs = 0;
    untimed.site = Call.NO_SITE;
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try (TextTraceWriter writer = new TextTraceWriter(line)) {
      writer.write(untimed);
    }
    return line.toString(UTF_8).strip();
  }
}
