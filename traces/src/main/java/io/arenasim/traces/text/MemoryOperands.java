package io.arenasim.traces.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.traces.MapOptions;
import io.arenasim.traces.Pointer;
import io.arenasim.traces.reading.LineScanner;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes the operands of the program's own calls on memory: ADDRESS, PROT and FLAGS. */
final class MemoryOperands {
  private static final String NUMBER = "0x\\p{XDigit}{1,16}|\\d{1,20}";
  private static final Pattern ADDRESS =
      Pattern.compile("(null|brk|" + NUMBER + ")(?:([+-])(" + NUMBER + "))?");
  private static final Pattern PROTECTION = Pattern.compile("none|[r-]?[w-]?[x-]?");
  private static final String LETTERS = "rwx";
  private static final List<String> FLAGS =
      List.of("private", "shared", "anonymous", "file", "fixed");

  private MemoryOperands() {}

  static Pointer readAddress(LineScanner lines) {
    Matcher address = take(lines, ADDRESS, "ADDRESS as ID, ID+N, ID-N, brk+N, 0xHEX or null");
    String base = address.group(1);
    long offset = address.group(3) == null ? 0 : number(address.group(3), lines);
    offset = "-".equals(address.group(2)) ? -offset : offset;
    if (base.equals("brk")) {
      return new Pointer(Pointer.Base.BREAK, 0, offset);
    }
    long start = base.equals("null") ? 0 : number(base, lines);
    return base.equals("null") || base.startsWith("0x")
        ? new Pointer(Pointer.Base.ZERO, 0, start + offset)
        : new Pointer(Pointer.Base.ID, start, offset);
  }

  static int readProtection(LineScanner lines) {
    String word = take(lines, PROTECTION, "PROT as none, or letters of rwx in that order").group();
    return word.chars().map(LETTERS::indexOf).filter(at -> at >= 0).map(at -> 1 << at).sum();
  }

  static int readFlags(LineScanner lines) {
    String text =
        take(lines, Pattern.compile(".+"), "FLAGS such as private or shared,file").group();
    List<String> words = List.of(text.split("[,|]", -1));
    for (String word : words) {
      if (!FLAGS.contains(word)) {
        throw Names.unknown("mmap flag", word, FLAGS).at(lines.place(lines.line()));
      }
    }
    if (words.containsAll(FLAGS.subList(0, 2)) || words.containsAll(FLAGS.subList(2, 4))) {
      throw lines.error("the flags " + BadInputException.quote(text) + " contradict each other");
    }
    return (words.contains("shared") ? MapOptions.SHARED : 0)
        | (words.contains("file") ? MapOptions.FILE : 0)
        | (words.contains("fixed") ? MapOptions.FIXED : 0);
  }

  /** Left out, it is the letter A. */
  static int readByte(LineScanner lines) {
    if (lines.isAtEnd() || lines.peek() == '@') {
      return 'A';
    }
    long value = number(take(lines, Pattern.compile(NUMBER), "BYTE as a number").group(), lines);
    if (value >>> Byte.SIZE != 0) {
      throw lines.error("BYTE " + Long.toUnsignedString(value) + " is out of range (0 to 255)");
    }
    return (int) value;
  }

  static String protectionOf(int options) {
    StringBuilder letters = new StringBuilder();
    for (int at = 0; at < LETTERS.length(); at++) {
      letters.append((options >> at & 1) == 0 ? "" : LETTERS.charAt(at));
    }
    return letters.isEmpty() ? "none" : letters.toString();
  }

  static String flagsOf(int options) {
    return ((options & MapOptions.SHARED) == 0 ? "private" : "shared")
        + ((options & MapOptions.FILE) == 0 ? "" : ",file")
        + ((options & MapOptions.FIXED) == 0 ? "" : ",fixed");
  }

  private static Matcher take(LineScanner lines, Pattern form, String what) {
    String field = lines.field();
    Matcher matcher = form.matcher(field.toLowerCase(Locale.ROOT));
    if (lines.isAtEnd() || !matcher.matches() || !lines.take(field.getBytes(UTF_8))) {
      throw lines.expected(what);
    }
    return matcher;
  }

  private static long number(String text, LineScanner lines) {
    try {
      return text.startsWith("0x")
          ? Long.parseUnsignedLong(text.substring(2), 16)
          : Long.parseUnsignedLong(text);
    } catch (NumberFormatException e) {
      throw lines.error(BadInputException.quote(text) + " is out of range (64 bits)");
    }
  }
}
