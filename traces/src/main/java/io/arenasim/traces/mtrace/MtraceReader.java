package io.arenasim.traces.mtrace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.reading.AddressIndex;
import io.arenasim.traces.reading.ImportedTrace;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.stacks.CallStacks;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a MALLOC_TRACE log. */
public final class MtraceReader extends ImportedTrace {
  private static final Pattern FIRST_LINE =
      Pattern.compile("(?i)(=\\s*Start|@\\s.*]|[-+<>!]\\s+(0x|\\(nil\\))).*");
  private static final Pattern SCRIPTS_REPORT =
      Pattern.compile(
          "(?i)(Memory not freed:|No memory leaks\\.|[-+] 0x\\w+ (Free|Alloc|Realloc) \\d).*");
  private static final byte[] NIL = "(nil)".getBytes(UTF_8);

  private final AddressIndex addresses = new AddressIndex(calls);
  private final MtraceCallers callers;

  /** The address on a "<" line that waits for its ">" line, or zero. */
  private long resizedAddress;

  public MtraceReader(TraceInput input) {
    super(input, "mtrace");
    callers = new MtraceCallers(input.name());
    if (SCRIPTS_REPORT.matcher(input.firstLines().get(0)).matches()) {
      throw new BadInputException(
          input.name()
              + ": this is the mtrace script's report; give the log that MALLOC_TRACE named");
    }
  }

  /** Takes the script's report too, so as to say what it is. */
  public static boolean recognises(List<String> firstLines) {
    String first = firstLines.get(0);
    return FIRST_LINE.matcher(first).matches() || SCRIPTS_REPORT.matcher(first).matches();
  }

  @Override
  protected void readRecord() {
    String withCaller = lines.take('@') ? lines.rest() : null;
    if (withCaller != null && !lines.skipPastLast(']')) {
      throw lines.expected("a caller such as FILE:[ADDRESS]");
    }
    boolean allocates = lines.peek() != '-' && lines.peek() != '<';
    site = withCaller != null && allocates ? callers.siteOf(withCaller) : Call.NO_SITE;
    if (lines.take('-')) {
      long address = readAddress();
      lines.requireEnd();
      addresses.free(address);
    } else if (lines.take('+')) {
      long address = readAddress();
      addresses.allocate(CallKind.MALLOC, 0, readSize(), address);
    } else if (lines.take('<')) {
      resizedAddress = readAddress();
      lines.requireEnd();
    } else if (lines.take('>')) {
      resize(resizedAddress, readAddress());
      resizedAddress = 0;
    } else if (lines.take('!')) {
      resize(readAddress(), 0);
    } else if (!lines.take('=')) {
      throw lines.expected("an mtrace record (+, -, <, >, ! or =)");
    }
  }

  @Override
  public CallStacks stacks() {
    return callers.stacks;
  }

  @Override
  protected void report(Consumer<String> warnings) {
    addresses.report(warnings);
  }

  private void resize(long oldAddress, long address) {
    long sizeBytes = readSize();
    addresses.endResize(addresses.beginResize(oldAddress), oldAddress, sizeBytes, address);
  }

  private long readAddress() {
    return lines.take(NIL) ? 0 : lines.hex("an address");
  }

  private long readSize() {
    long sizeBytes = lines.hex("a size");
    lines.requireEnd();
    return sizeBytes;
  }
}
