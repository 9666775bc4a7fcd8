package io.arenasim.traces.heaptrack;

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

/** Reads a heaptrack file. A raw one names blocks by address, an interpreted one by kind. */
public final class HeaptrackReader extends ImportedTrace {
  private static final Pattern FIRST_LINE = Pattern.compile("v\\s+\\p{XDigit}+(\\s+\\p{XDigit}+)?");
  private static final Pattern NUMERIC_RECORD = Pattern.compile("[Itac+-](\\s+\\p{XDigit}+){1,3}");
  private static final int NEWEST_FILE_VERSION = 3;
  private static final int FIRST_VERSION_WITH_SIZED_STRINGS = 3;
  private static final long NS_PER_MS = 1_000_000;

  private final AddressIndex addresses = new AddressIndex(calls);
  private final BlockKinds kinds = new BlockKinds(calls);
  private final HeaptrackStacks stacks = new HeaptrackStacks();

  /** The program's command line is stored as it was typed, line ends and all. */
  private boolean isInCommandLine;

  public HeaptrackReader(TraceInput input) {
    super(input, "heaptrack");
    calls.timeNs = 0;
  }

  public static boolean recognises(List<String> firstLines) {
    return FIRST_LINE.matcher(firstLines.get(0)).matches();
  }

  @Override
  protected void readRecord() {
    if (isInCommandLine) {
      isInCommandLine = !NUMERIC_RECORD.matcher(lines.rest()).matches();
      if (isInCommandLine) {
        return;
      }
    }
    if (lines.take('+')) {
      readAllocation();
    } else if (lines.take('-')) {
      readFree();
    } else {
      readLetterRecord();
    }
  }

  @Override
  public CallStacks stacks() {
    return stacks.stacks;
  }

  @Override
  protected void report(Consumer<String> warnings) {
    if (kinds.count() > 0) {
      warnings.accept(
          "an interpreted file does not say which block died, so the youngest of the same size and"
              + " stack is freed; heaptrack --raw keeps addresses");
    }
    AddressIndex.reportUnknownFrees(kinds.unknownFrees(), warnings);
    addresses.report(warnings);
  }

  private void readLetterRecord() {
    char letter = (char) lines.peek();
    if (!Character.isLetter(letter) || !lines.takeField(letter)) {
      throw lines.expected("a heaptrack record");
    }
    switch (letter) {
      case 'a' -> kinds.define(lines.hex("a size"), lines.isAtEnd() ? Call.NO_SITE : readSite());
      case 's', 'x', 'm', 'i', 't' -> readStackRecord(letter);
      case 'c' -> readClock();
      case 'v' -> readVersion();
      case 'X' -> isInCommandLine = true;
      default -> {}
    }
  }

  private void readAllocation() {
    long sizeOrKind = lines.hex("a size or a kind");
    if (kinds.count() > 0 || lines.isAtEnd()) {
      int kind = knownKind(sizeOrKind);
      site = kinds.siteOf(kind);
      kinds.allocate(kind);
      return;
    }
    site = readSite();
    long address = lines.hex("an address");
    lines.requireEnd();
    addresses.allocate(CallKind.MALLOC, 0, sizeOrKind, address);
  }

  private int readSite() {
    return stacks.site(lines.hex("a stack"));
  }

  private void readStackRecord(char letter) {
    try {
      stacks.read(letter, lines.rest());
    } catch (BadInputException e) {
      throw e.at(lines.place(lines.line()));
    }
  }

  private void readFree() {
    long addressOrKind = lines.hex("an address or a kind");
    if (kinds.count() > 0) {
      kinds.free(knownKind(addressOrKind));
    } else {
      lines.requireEnd();
      addresses.free(addressOrKind);
    }
  }

  private int knownKind(long kind) {
    lines.requireEnd();
    if (kind < 0 || kind >= kinds.count()) {
      throw lines.error("no 'a' line has defined kind " + Long.toHexString(kind));
    }
    return (int) kind;
  }

  private void readClock() {
    long ms = lines.hex("a time");
    if (ms < 0 || ms > Long.MAX_VALUE / NS_PER_MS) {
      throw lines.error("the time is out of range");
    }
    calls.timeNs = Math.max(calls.timeNs, ms * NS_PER_MS);
  }

  private void readVersion() {
    lines.hex("heaptrack's version");
    long version = lines.isAtEnd() ? 0 : lines.hex("the file's version");
    stacks.hasSizedStrings = version >= FIRST_VERSION_WITH_SIZED_STRINGS;
    if (Long.compareUnsigned(version, NEWEST_FILE_VERSION) > 0) {
      throw lines.error(
          "heaptrack file version " + Long.toUnsignedString(version) + " needs a newer arenasim");
    }
  }
}
