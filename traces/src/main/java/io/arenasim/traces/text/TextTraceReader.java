package io.arenasim.traces.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind.Operand;
import io.arenasim.traces.EventReader;
import io.arenasim.traces.Requests;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.reading.LineScanner;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.stacks.CallStacks;
import java.util.Arrays;
import java.util.List;

/** Reads {@code THREAD CALL ARGS [@NS] [DETAILS]} lines. */
public final class TextTraceReader implements EventReader {
  private final TraceInput input;
  private final LineScanner lines;
  private final TextHeader header = new TextHeader();
  private final SiteComments sites = new SiteComments();
  private final TraceOrigin origin;
  private final boolean hasCalls;
  private boolean isAtUnreadCall;

  public TextTraceReader(TraceInput input) {
    this.input = input;
    this.lines = new LineScanner(input);
    this.origin = readHeader();
    this.hasCalls = isAtUnreadCall;
  }

  @Override
  public boolean nextEvent(Call call) {
    if (!isAtUnreadCall && !findCall()) {
      return false;
    }
    isAtUnreadCall = false;
    call.position = lines.line();
    call.thread = readThread();
    int kind = readWord("call", Vocabulary.CALL_NAMES);
    call.set(Vocabulary.KINDS[kind], 0, 0).id = 0;
    for (Operand operand : Vocabulary.OPERANDS[kind]) {
      readOperand(operand, call);
    }
    call.timeNs = Call.NO_TIME;
    while (hasMore()) {
      readDetail(call);
    }
    return true;
  }

  @Override
  public String place(long position) {
    return lines.place(position);
  }

  @Override
  public TraceOrigin origin() {
    return origin;
  }

  @Override
  public List<String> warnings() {
    return hasCalls ? List.of() : List.of(input.name() + ": holds no calls");
  }

  @Override
  public CallStacks stacks() {
    return sites.stacks;
  }

  @Override
  public void close() {
    input.close();
  }

  private TraceOrigin readHeader() {
    while (!isAtUnreadCall && nextLine()) {
      isAtUnreadCall = hasMore();
      try {
        header.read(lines.rest());
        sites.read(lines.rest());
      } catch (BadInputException e) {
        throw lines.error(String.valueOf(e.getMessage()));
      }
    }
    return header.origin();
  }

  private boolean findCall() {
    while (nextLine()) {
      if (hasMore()) {
        return true;
      }
      try {
        sites.read(lines.rest());
      } catch (BadInputException e) {
        throw lines.error(String.valueOf(e.getMessage()));
      }
    }
    return false;
  }

  /** Whether anything is left of this line, be it behind the mark that hides it from others. */
  private boolean hasMore() {
    return !lines.isAtEnd() || (header.hasExtras() && lines.take('#', '+') && !lines.isAtEnd());
  }

  private void readDetail(Call call) {
    if (call.timeNs == Call.NO_TIME && lines.take('@')) {
      call.timeNs = readNs("the time in ns");
    } else if (lines.take(Vocabulary.TOOK)) {
      call.durationNs = readNs("the call's duration in ns");
    } else if (lines.take(Vocabulary.SITE)) {
      call.site = readSite();
    } else if (call.kind.returnsBlock() && lines.take(Vocabulary.UNWRITTEN)) {
      call.options |= Call.UNWRITTEN;
    } else {
      lines.requireEnd();
    }
  }

  private int readSite() {
    long site = lines.decimal("the site");
    if (site < 0 || site > Integer.MAX_VALUE) {
      throw lines.error("site " + Long.toUnsignedString(site) + " is out of range (31 bits)");
    }
    return (int) site;
  }

  private boolean nextLine() {
    boolean found = lines.nextLine();
    if ((!found || lines.lacksTerminator()) && input.isCutShort()) {
      throw lines.error("the compressed data stops here, before its end");
    }
    return found;
  }

  private int readThread() {
    long thread = lines.decimal("THREAD");
    if (thread < 0 || thread >= Call.MAX_THREADS) {
      throw lines.error(
          "thread "
              + Long.toUnsignedString(thread)
              + " is out of range (0 to "
              + (Call.MAX_THREADS - 1)
              + ")");
    }
    return (int) thread;
  }

  private void readOperand(Operand operand, Call call) {
    switch (operand) {
      case ID -> call.id = lines.decimal("ID");
      case COUNT, ALIGN, OFFSET -> call.argument = lines.decimal(operand.name());
      case FILE, OUTSIDE -> call.argument = readResidentBytes(operand);
      case ANONYMOUS, HEAP, RESIDENT -> call.sizeBytes = readResidentBytes(operand);
      case NAME -> call.argument = readWord("mallopt parameter", Vocabulary.MALLOPT_NAMES);
      case VALUE -> call.sizeBytes = lines.take('-') ? -readValue() : readValue();
      case INCREMENT -> call.sizeBytes = readIncrement();
      case ADDRESS -> call.pointer = MemoryOperands.readAddress(lines);
      case PROT -> call.options = MemoryOperands.readProtection(lines);
      case FLAGS -> call.options |= MemoryOperands.readFlags(lines);
      case BYTE -> call.options = MemoryOperands.readByte(lines);
      default -> call.sizeBytes = lines.decimal(operand.name());
    }
  }

  private long readResidentBytes(Operand operand) {
    long bytes = lines.decimal(operand.name());
    if (bytes >>> Requests.ADDRESS_BITS != 0) {
      throw lines.error(operand + " is out of range (" + Requests.ADDRESS_BITS + " bits)");
    }
    return bytes;
  }

  private long readIncrement() {
    boolean isNegative = !lines.take('+') && lines.take('-');
    long bytes = lines.decimal("INCREMENT");
    if (bytes < 0 && !(isNegative && bytes == Long.MIN_VALUE)) {
      throw lines.error("INCREMENT is out of range (64 bits, signed)");
    }
    return isNegative ? -bytes : bytes;
  }

  private long readValue() {
    return lines.decimal("VALUE");
  }

  /** A time beyond 292 years is as late as a signed clock can tell. */
  private long readNs(String what) {
    long timeNs = lines.decimal(what);
    return timeNs < 0 ? Long.MAX_VALUE : timeNs;
  }

  private int readWord(String what, byte[][] words) {
    int initial = lines.peek() | ' ';
    for (int i = 0; i < words.length; i++) {
      if ((words[i][0] | ' ') == initial && lines.take(words[i])) {
        return i;
      }
    }
    if (lines.isAtEnd()) {
      throw lines.expected("a " + what);
    }
    List<String> valid = Arrays.stream(words).map(word -> new String(word, UTF_8)).toList();
    throw Names.unknown(what, lines.field(), valid).at(lines.place(lines.line()));
  }
}
