package io.arenasim.traces.rep;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.reading.AddressIndex;
import io.arenasim.traces.reading.ImportedTrace;
import io.arenasim.traces.reading.TraceInput;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads four header lines and then {@code a ID BYTES}, {@code r ID BYTES} and {@code f ID}. */
public final class RepReader extends ImportedTrace {
  private static final Pattern NUMBER = Pattern.compile("\\d+\\s*(#.*)?");
  private static final int HEADER_LINES = 4;
  private static final int CALL_COUNT_LINE = 3;

  private final LongOpenHashSet live = new LongOpenHashSet();
  private int headerLines;
  private long promisedCalls;
  private long seenCalls;
  private long unknownFrees;
  private OptionalLong previousSizeBytes = OptionalLong.empty();
  private long missingSizes;
  private long firstMissingLine;

  public RepReader(TraceInput input) {
    super(input, ".rep");
  }

  public static boolean recognises(List<String> firstLines) {
    return firstLines.size() > 1
        && firstLines.stream().limit(2).allMatch(NUMBER.asMatchPredicate());
  }

  @Override
  protected void readRecord() {
    if (headerLines < HEADER_LINES) {
      long number = lines.decimal("line " + ++headerLines + " of the four-line header");
      lines.requireEnd();
      promisedCalls = headerLines == CALL_COUNT_LINE ? number : promisedCalls;
      return;
    }
    if (lines.take('a') || lines.take('A')) {
      readAllocation(CallKind.MALLOC);
    } else if (lines.take('r') || lines.take('R')) {
      readAllocation(CallKind.REALLOC);
    } else if (lines.take('f') || lines.take('F')) {
      readFree();
    } else {
      throw lines.expected("a, r or f");
    }
    seenCalls++;
  }

  @Override
  protected void report(Consumer<String> warnings) {
    if (headerLines < HEADER_LINES) {
      warnings.accept("the file ends within its header");
    } else if (Math.abs(promisedCalls - seenCalls) > 1) { // Real files are often off by one.
      warnings.accept(
          "the header says "
              + Long.toUnsignedString(promisedCalls)
              + " calls, but there are "
              + seenCalls);
    }
    if (missingSizes > 0) {
      String more = missingSizes == 1 ? " has" : " and " + (missingSizes - 1) + " more have";
      warnings.accept("line " + firstMissingLine + more + " no size; the previous size was used");
    }
    AddressIndex.reportUnknownFrees(unknownFrees, warnings);
  }

  private void readAllocation(CallKind kind) {
    long id = lines.decimal("ID");
    long sizeBytes = readSize();
    lines.requireEnd();
    Call call = calls.add(kind, id, 0, sizeBytes);
    if (!live.add(id) && call.resizesToZero()) {
      live.remove(id);
    }
  }

  /** The course's driver reads sizes with fscanf, so a line without one keeps the size before. */
  private long readSize() {
    // A last line with no line end was more likely cut short.
    if (lines.isAtEnd() && previousSizeBytes.isPresent() && !lines.lacksTerminator()) {
      firstMissingLine = missingSizes++ == 0 ? lines.line() : firstMissingLine;
    } else {
      previousSizeBytes = OptionalLong.of(lines.decimal("BYTES"));
    }
    return previousSizeBytes.getAsLong();
  }

  private void readFree() {
    boolean isNull = lines.take('-');
    long id = lines.decimal("ID");
    lines.requireEnd();
    if (isNull) {
      return;
    }
    if (live.remove(id)) {
      calls.add(CallKind.FREE, id, 0, 0);
    } else {
      unknownFrees++;
    }
  }
}
