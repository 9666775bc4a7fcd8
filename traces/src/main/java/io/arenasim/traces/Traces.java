package io.arenasim.traces;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.heaptrack.HeaptrackReader;
import io.arenasim.traces.mtrace.MtraceReader;
import io.arenasim.traces.reading.MemoryListings;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.recording.RecordingReader;
import io.arenasim.traces.rep.RepReader;
import io.arenasim.traces.text.TextTraceReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Opens a trace of any format, plain or compressed, recognised by its content. */
public final class Traces {
  private static final Pattern CALL_LINE = Pattern.compile("\\d+\\s+\\w+[^=:{]*");
  private static final Pattern HOCON_LINE =
      Pattern.compile("(//|\\{|include\\s|[\"a-zA-Z][\\w.\"-]*\\s*(=|:|\\{|\\+=)).*");
  private static final Pattern BINARY_LINE = Pattern.compile("^(?!\\d+\\s).*?[\\x00-\\x08]");

  private Traces() {}

  /** The file is opened once, so it may be a pipe. */
  public static TraceReader open(Path file) {
    return open(TraceInput.open(file));
  }

  static TraceReader open(TraceInput input) {
    try {
      return binaryOrForeignFormat(input).orElse(Traces::openText).apply(input);
    } catch (RuntimeException e) {
      input.close();
      throw e;
    }
  }

  /** Tells a trace, even a malformed one, from an experiment file. It reads the file's start. */
  public static boolean isTrace(Path file) {
    try (TraceInput input = TraceInput.open(file)) {
      if (binaryOrForeignFormat(input).isPresent()) {
        return true;
      }
      for (String line : input.firstLines()) {
        if (HOCON_LINE.matcher(line).matches()) {
          return false;
        }
        if (CALL_LINE.matcher(line).matches()) {
          return true;
        }
      }
      return !file.toString().toLowerCase(Locale.ROOT).endsWith(".conf");
    }
  }

  private static TraceReader openText(TraceInput input) {
    if (input.firstLines().stream().limit(1).anyMatch(BINARY_LINE.asPredicate())) {
      throw new BadInputException(
          input.name() + ": a binary file that is neither a recording nor a gzip or zstd trace");
    }
    return new TextTraceReader(input);
  }

  private static Optional<Function<TraceInput, TraceReader>> binaryOrForeignFormat(
      TraceInput input) {
    if (RecordingReader.recognises(input)) {
      return Optional.of(RecordingReader::new);
    }
    List<String> lines = input.firstLines();
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    MemoryListings.refuse(input);
    if (MtraceReader.recognises(lines)) {
      return Optional.of(MtraceReader::new);
    }
    if (HeaptrackReader.recognises(lines)) {
      return Optional.of(HeaptrackReader::new);
    }
    return RepReader.recognises(lines) ? Optional.of(RepReader::new) : Optional.empty();
  }
}
