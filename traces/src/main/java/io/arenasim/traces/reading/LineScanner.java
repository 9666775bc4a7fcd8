package io.arenasim.traces.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.io.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Splits a text trace into lines and fields without allocating. The buffer always holds the current
 * line up to its terminator, so no field needs a check for the end of the data.
 */
public final class LineScanner {
  public static final int MAX_LINE_BYTES = 1 << 20;
  private static final int FIRST_BUFFER_BYTES = 1 << 16;
  private static final int SAFE_DECIMAL_DIGITS = 18;
  private static final int HEX_DIGITS = 16;

  private final TraceInput input;
  private final InputStream text;
  private byte[] buffer = new byte[FIRST_BUFFER_BYTES];
  private int at;
  private int wholeLinesEnd;
  private int dataEnd;
  private long line;
  private boolean isInLine;
  private boolean lacksTerminator;

  public LineScanner(TraceInput input) {
    this.input = input;
    try {
      this.text = TextInput.asUtf8(input.stream());
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }

  /** Drops the rest of this line and moves to the next one's first field; false at the end. */
  public boolean nextLine() {
    boolean followsReturn = false;
    if (isInLine) {
      while (!isTerminator(buffer[at])) {
        at++;
      }
      followsReturn = buffer[at++] == '\r';
    }
    isInLine = at < wholeLinesEnd || refill();
    if (isInLine && followsReturn && buffer[at] == '\n') {
      isInLine = ++at < wholeLinesEnd || refill();
    }
    if (isInLine) {
      line++;
      skipBlanks();
    }
    return isInLine;
  }

  /** The number of this line, from 1. */
  public long line() {
    return line;
  }

  /** Whether this is the last line and nothing ended it, as when its writer crashed. */
  public boolean lacksTerminator() {
    return lacksTerminator;
  }

  /** The first byte of the next field. */
  public byte peek() {
    return buffer[at];
  }

  /** Whether only a comment, or nothing, is left of this line. */
  public boolean isAtEnd() {
    return isTerminator(buffer[at]) || buffer[at] == '#';
  }

  /** Consumes {@code mark} if it comes next. */
  public boolean take(char mark) {
    if (buffer[at] != mark) {
      return false;
    }
    at++;
    skipBlanks();
    return true;
  }

  /** Consumes these two marks if they come next, with nothing between them. */
  public boolean take(char first, char second) {
    if (buffer[at] != first || buffer[at + 1] != second) {
      return false;
    }
    at++;
    return take(second);
  }

  /** Consumes the next field if it is just {@code letter}. */
  public boolean takeField(char letter) {
    return buffer[at] == letter && takeUpTo(at + 1);
  }

  /** Consumes the next field if it is {@code word}, in any case. */
  public boolean take(byte[] word) {
    int end = at;
    for (byte letter : word) {
      byte found = buffer[end++];
      if (found != letter && (found < 'A' || (found ^ ' ') != letter)) {
        return false;
      }
    }
    return takeUpTo(end);
  }

  /** Moves past the last {@code mark} of this line; false if there is none. */
  public boolean skipPastLast(char mark) {
    int start = at;
    for (int i = start; !isTerminator(buffer[i]); i++) {
      at = buffer[i] == mark ? i + 1 : at;
    }
    boolean found = at != start;
    skipBlanks();
    return found;
  }

  /** Reads an unsigned 64-bit decimal; {@code what} names it in a complaint. */
  public long decimal(String what) {
    byte[] bytes = buffer;
    int start = at;
    int end = start;
    long value = 0;
    for (int digit = bytes[end] - '0'; digit >= 0 && digit <= 9; digit = bytes[++end] - '0') {
      value = value * 10 + digit;
    }
    if (end - start > SAFE_DECIMAL_DIGITS) {
      requireFit(what, start, end);
    }
    if (end == start || !takeUpTo(end)) {
      throw expected(what + " as a decimal number");
    }
    return value;
  }

  /** Reads an unsigned 64-bit hexadecimal number, with or without {@code 0x}. */
  public long hex(String what) {
    int start = buffer[at] == '0' && (buffer[at + 1] | ' ') == 'x' ? at + 2 : at;
    int end = start;
    long value = 0;
    for (; HexFormat.isHexDigit(buffer[end]); end++) {
      value = value << 4 | HexFormat.fromHexDigit(buffer[end]);
    }
    if (end == start || end - start > HEX_DIGITS || !takeUpTo(end)) {
      throw expected(what + " as a 64-bit hexadecimal number");
    }
    return value;
  }

  public void requireEnd() {
    if (!isAtEnd()) {
      throw expected("the end of the line");
    }
  }

  /** The next field, left in place. */
  public String field() {
    int end = at + (isTerminator(buffer[at]) ? 0 : 1);
    while (!endsField(end)) {
      end++;
    }
    return new String(buffer, at, end - at, UTF_8);
  }

  /** What is left of this line, left in place. */
  public String rest() {
    int end = at;
    while (!isTerminator(buffer[end])) {
      end++;
    }
    return new String(buffer, at, end - at, UTF_8).replace('\u00a0', ' ').strip();
  }

  public BadInputException expected(String what) {
    String found = isAtEnd() ? "the end of the line" : BadInputException.quote(field());
    return error("expected " + what + ", found " + found);
  }

  /** A complaint about this line. */
  public BadInputException error(String cause) {
    return new BadInputException(cause).at(place(line));
  }

  public String place(long lineNumber) {
    return input.name() + ":" + lineNumber;
  }

  private void requireFit(String what, int start, int end) {
    String digits = new String(buffer, start, end - start, UTF_8);
    try {
      Long.parseUnsignedLong(digits);
    } catch (NumberFormatException e) {
      throw error(what + " " + BadInputException.quote(digits) + " is out of range (64 bits)");
    }
  }

  private boolean takeUpTo(int end) {
    // Fast path: programs put one space between fields, and nothing after the last.
    byte next = buffer[end];
    if (next == '\n' || (next == ' ' && buffer[end + 1] > ' ')) {
      at = next == ' ' ? end + 1 : end;
      return true;
    }
    return takeBlanksFrom(end);
  }

  private boolean takeBlanksFrom(int end) {
    if (!endsField(end)) {
      return false;
    }
    at = end;
    skipBlanks();
    return true;
  }

  private boolean endsField(int index) {
    byte next = buffer[index];
    return next == ' ' || isTerminator(next) || next == '#' || next == '@' || blankBytes(index) > 0;
  }

  private void skipBlanks() {
    for (int bytes = blankBytes(at); bytes > 0; bytes = blankBytes(at)) {
      at += bytes;
    }
  }

  private int blankBytes(int index) {
    byte next = buffer[index];
    if (next > ' ') {
      return 0;
    }
    return next == ' ' || next == '\t' ? 1 : next < 0 ? wideBlankBytes(index) : 0;
  }

  /** Pasting leaves no-break spaces, and joining files leaves byte-order marks. */
  private int wideBlankBytes(int index) {
    int pair = (buffer[index] & 0xff) << 8 | (buffer[index + 1] & 0xff);
    return pair == 0xc2a0 ? 2 : pair == 0xefbb && buffer[index + 2] == (byte) 0xbf ? 3 : 0;
  }

  private static boolean isTerminator(byte next) {
    return next == '\n' || next == '\r';
  }

  private boolean refill() {
    dataEnd -= at;
    System.arraycopy(buffer, at, buffer, 0, dataEnd);
    at = 0;
    wholeLinesEnd = 0;
    while (wholeLinesEnd == 0) {
      int searched = dataEnd;
      if (!readMore()) {
        return terminateLastLine();
      }
      for (int end = dataEnd; end > searched && wholeLinesEnd == 0; end--) {
        wholeLinesEnd = isTerminator(buffer[end - 1]) ? end : 0;
      }
    }
    return true;
  }

  private boolean readMore() {
    if (dataEnd > MAX_LINE_BYTES) {
      line++;
      throw error("the line is longer than the limit of " + Quantities.formatBytes(MAX_LINE_BYTES));
    }
    if (dataEnd == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.min(dataEnd * 2, MAX_LINE_BYTES + 1));
    }
    try {
      int count = text.read(buffer, dataEnd, buffer.length - dataEnd);
      dataEnd += Math.max(count, 0);
      return count >= 0;
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }

  private boolean terminateLastLine() {
    if (dataEnd == 0) {
      return false;
    }
    lacksTerminator = true;
    buffer[dataEnd++] = '\n';
    wholeLinesEnd = dataEnd;
    return true;
  }
}
