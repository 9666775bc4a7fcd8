package io.arenasim.traces.heaptrack;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.stacks.CodeLocation;
import io.arenasim.traces.stacks.CodeLocation.CodeAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The stacks of a heaptrack file. A raw one has modules and addresses; an interpreted one has
 * names. Strings, locations and stacks are numbered from 1. A damaged record costs its name and no
 * more.
 */
final class HeaptrackStacks {
  private static final CodeLocation UNKNOWN = CodeLocation.named(List.of("[unknown]"));
  private static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final Pattern SIZED_TEXT = Pattern.compile("\\p{XDigit}+\\s+(.*)");

  /** A path, a base, and then an offset and a size for each segment. */
  private static final Pattern MODULE =
      Pattern.compile("(.{1,4096}?)((?:\\s\\p{XDigit}{1,16}){3,99})");

  private record Segment(long end, String module, long base) {}

  final CallStacks stacks = new CallStacks();

  /** From file version 3 on, a string follows its length. */
  boolean hasSizedStrings;

  private final List<String> strings = new ArrayList<>(List.of(""));
  private final List<CodeLocation> locations = new ArrayList<>(List.of(UNKNOWN));
  private final TreeMap<Long, Segment> segments = new TreeMap<>();
  private final Map<Long, CodeLocation> byAddress = new HashMap<>();
  private String program = "";

  /** Takes the rest of a record of this letter. */
  void read(char letter, String rest) {
    switch (letter) {
      case 's' -> strings.add(text(rest));
      case 'x' -> program = text(rest);
      case 'm' -> readModule(text(rest));
      case 'i' -> locations.add(interpreted(numbers(rest)));
      default -> readStack(numbers(rest));
    }
    if (Math.max(strings.size(), locations.size()) > CallStacks.MAX_SITES) {
      throw new BadInputException("more than the limit of " + CallStacks.MAX_SITES + " names");
    }
  }

  /** None, if no such stack has been defined. */
  int site(long stack) {
    return stack > 0 && stack <= stacks.size() ? (int) stack : 0;
  }

  private void readStack(long[] numbers) {
    boolean isWhole = numbers.length == 2;
    stacks.define(
        stacks.size() + 1L,
        isWhole ? site(numbers[1]) : 0,
        isWhole ? locationOf(numbers[0]) : UNKNOWN);
  }

  private CodeLocation locationOf(long numberOrAddress) {
    if (locations.size() > 1) {
      return itemOf(locations, numberOrAddress);
    }
    return byAddress.computeIfAbsent(
        numberOrAddress,
        address -> {
          Map.Entry<Long, Segment> below = segments.floorEntry(address);
          return CodeLocation.at(
              below == null || address >= below.getValue().end()
                  ? new CodeAddress("", address)
                  : new CodeAddress(below.getValue().module(), address - below.getValue().base()));
        });
  }

  /** A dash comes before each fresh list of all modules, in which "x" is the program. */
  private void readModule(String record) {
    if (record.equals("-")) {
      segments.clear();
      byAddress.clear();
    }
    Matcher module = MODULE.matcher(record);
    if (module.matches()) {
      String path = module.group(1).equals("x") ? program : module.group(1);
      long[] numbers = numbers(module.group(2).strip());
      for (int at = 1; at + 1 < numbers.length; at += 2) {
        long start = numbers[0] + numbers[at];
        segments.put(start, new Segment(start + numbers[at + 1], path, numbers[0]));
      }
    }
  }

  /** An address and a module, and then a function, a file and a line for each inlined level. */
  private CodeLocation interpreted(long[] numbers) {
    if (numbers.length < 2) {
      return UNKNOWN;
    }
    String module = CodeLocation.fileName(itemOf(strings, numbers[1]));
    List<String> frames = new ArrayList<>();
    for (int at = 2; at < numbers.length; at += 3) {
      boolean hasLine = at + 2 < numbers.length && numbers[at + 2] > 0;
      String where =
          hasLine
              ? CodeLocation.fileName(itemOf(strings, numbers[at + 1])) + ":" + numbers[at + 2]
              : module;
      frames.add(CodeLocation.frame(itemOf(strings, numbers[at]), where));
    }
    return CodeLocation.named(
        frames.isEmpty()
            ? List.of(CodeLocation.frame("0x" + Long.toHexString(numbers[0]), module))
            : frames);
  }

  private String text(String rest) {
    Matcher sized = SIZED_TEXT.matcher(rest);
    return hasSizedStrings && sized.matches() ? sized.group(1) : rest;
  }

  private static <T> T itemOf(List<T> items, long number) {
    return items.get(number > 0 && number < items.size() ? (int) number : 0);
  }

  private static long[] numbers(String fields) {
    try {
      return Arrays.stream(BLANKS.split(fields, -1))
          .mapToLong(HexFormat::fromHexDigitsToLong)
          .toArray();
    } catch (IllegalArgumentException notNumbers) {
      return new long[0];
    }
  }
}
