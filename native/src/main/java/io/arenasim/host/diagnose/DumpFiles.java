package io.arenasim.host.diagnose;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.traces.reading.LineScanner;
import io.arenasim.traces.reading.TraceInput;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a saved file, plain or compressed, by offering each line to each format. */
final class DumpFiles {
  static final long MAX_BYTES = 512L << 20;
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*[mK]");

  private DumpFiles() {}

  static void read(Path file, Evidence.Builder evidence) {
    if (file.toFile().length() > MAX_BYTES) {
      throw tooLarge().at(file.toString());
    }
    try (TraceInput input = TraceInput.open(file)) {
      read(input, evidence);
    }
  }

  static void read(TraceInput input, Evidence.Builder evidence) {
    List<DumpParser> parsers =
        List.of(
            new MallocInfoParser(),
            new SmapsParser(),
            new ShortPmapParser(),
            new LongPmapParser(),
            new MallocStatsParser());
    LineScanner lines = new LineScanner(input);
    evidence.beginFile(input.name());
    for (long bytes = 0; lines.nextLine(); ) {
      String line = lines.rest();
      bytes += line.length() + 1;
      try {
        if (bytes > MAX_BYTES) {
          throw tooLarge();
        }
        offer(COLOUR.matcher(line).replaceAll("").strip(), parsers);
      } catch (BadInputException e) {
        if (!lines.lacksTerminator()) {
          throw e.at(lines.place(lines.line()));
        }
        evidence.warn("the last line is cut short, and was left out");
      }
    }
    try {
      parsers.forEach(parser -> parser.finish(evidence));
      evidence.endFile();
    } catch (BadInputException e) {
      throw e.at(input.name());
    }
  }

  private static void offer(String line, List<DumpParser> parsers) {
    for (DumpParser parser : parsers) {
      if (parser.accept(line)) {
        return;
      }
    }
  }

  private static BadInputException tooLarge() {
    return new BadInputException("larger than the limit of " + Quantities.formatBytes(MAX_BYTES));
  }
}
