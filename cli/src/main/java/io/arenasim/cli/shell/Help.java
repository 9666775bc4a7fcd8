package io.arenasim.cli.shell;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.traces.CallKind;
import java.util.List;
import java.util.stream.Stream;

/** The words that the shell knows, and what it says about them. */
final class Help {
  private static final String CALL_NOTES =
      """
      Without an ID, the shell numbers the block. Sizes may be written 0x400 or 128K.
      An ADDRESS is ID, ID+N, ID-N, brk+N, 0xHEX or null. PROT is none, r, rw or rwx.
      FLAGS is private or shared, followed by any of ,file and ,fixed.
      A whole line of a trace, such as '2 malloc 7 100', runs on the thread that it names.
      """;

  private Help() {}

  static List<String> words() {
    return Stream.<Object>concat(CallKind.CALLS.stream(), Stream.of(ShellVerb.values()))
        .map(String::valueOf)
        .toList();
  }

  static String all() {
    StringBuilder text = new StringBuilder("Calls:\n");
    CallKind.CALLS.forEach(kind -> text.append(lineOf(kind)));
    text.append(CALL_NOTES).append("\nCommands:\n");
    Stream.of(ShellVerb.values()).forEach(verb -> text.append(lineOf(verb)));
    return text.toString();
  }

  static String about(String word) {
    return ShellVerb.named(word)
        .map(Help::lineOf)
        .or(() -> TypedCalls.kindNamed(word).map(Help::lineOf))
        .orElseThrow(() -> unknown(word));
  }

  static BadInputException unknown(String word) {
    return Names.unknown("command", word, words());
  }

  private static String lineOf(CallKind kind) {
    return "  " + TypedCalls.usage(kind) + "\n";
  }

  private static String lineOf(ShellVerb verb) {
    return String.format("  %-14s%s\n", verb.usage(), verb.description());
  }
}
