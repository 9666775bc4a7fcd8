package io.arenasim.traces.reading;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Another tool's log, with one record a line and no threads. */
public abstract class ImportedTrace implements TraceReader {
  protected final LineScanner lines;
  protected final CallQueue calls = new CallQueue();

  /** Of the allocation in the record just read. */
  protected int site;

  private final TraceInput input;
  private final String format;
  private boolean endsInMidRecord;

  protected ImportedTrace(TraceInput input, String format) {
    this.input = input;
    this.format = format;
    this.lines = new LineScanner(input);
  }

  /** Reads the current line, which is not blank, and adds what it stands for to the calls. */
  protected abstract void readRecord();

  /** Tells {@code warnings} what is particular to this format and file. */
  protected abstract void report(Consumer<String> warnings);

  @Override
  public final boolean next(Call call) {
    while (!calls.poll(call)) {
      if (!lines.nextLine()) {
        return false;
      }
      calls.position = lines.line();
      if (lines.isAtEnd()) {
        continue;
      }
      if (lines.lacksTerminator()) {
        readLastRecord();
      } else {
        readRecord();
      }
    }
    return true;
  }

  /** These logs have no events. What this adds to a call is its site. */
  @Override
  public final boolean nextEvent(Call call) {
    boolean isRead = next(call);
    call.site = call.kind.returnsBlock() ? site : Call.NO_SITE;
    return isRead;
  }

  @Override
  public final String place(long position) {
    return lines.place(position);
  }

  @Override
  public final TraceOrigin origin() {
    return TraceOrigin.UNKNOWN;
  }

  @Override
  public final List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    warnings.add(format + " files name no threads, so all calls are replayed on one thread");
    if (endsInMidRecord || input.isCutShort()) {
      warnings.add("the file is cut short; it was read up to its last whole record");
    }
    report(warnings::add);
    return warnings.stream().map(warning -> input.name() + ": " + warning).toList();
  }

  @Override
  public final void close() {
    input.close();
  }

  /** A crash cuts a log in mid-line, but an editor may only have dropped the last line end. */
  private void readLastRecord() {
    try {
      if (!input.isCutShort()) {
        readRecord();
      }
    } catch (BadInputException e) {
      endsInMidRecord = true;
    }
  }
}
