package io.arenasim.cli.shell;

import io.arenasim.io.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The shell's own commands. Every other line is a call. */
enum ShellVerb {
  THREAD("[N]", "Makes the calls that follow on thread N; 0 is the main thread"),
  STEP("[N]", "Makes the trace's next call, or its next N"),
  CONTINUE("", "Makes the rest of the trace's calls, quietly"),
  UNDO("[N]", "Takes back the last call, or the last N"),
  RESET("", "Takes back every call"),
  WHY("", "The path that the last call took, and its system calls"),
  BINS("[ARENA]", "The free chunks in each tcache and bin; for one arena, in full"),
  HEAP("[ARENA]", "The chunks in address order; for one arena, in full"),
  CHUNK("ID", "A block's chunk, header and neighbours, live or freed"),
  ARENAS("", "Each arena's threads and totals"),
  MAPS("", "The address space, as in /proc/PID/maps"),
  MALLOC_STATS("", "What glibc's malloc_stats would print"),
  MALLOC_INFO("", "What glibc's malloc_info would write"),
  HELP("[NAME]", "This list, or one line of it"),
  QUIT("", "Leaves; so do Ctrl-D, and exit on thread 0");

  private final String argument;
  private final String description;

  ShellVerb(String argument, String description) {
    this.argument = argument;
    this.description = description;
  }

  static Optional<ShellVerb> named(String word) {
    return Stream.of(values()).filter(verb -> verb.toString().equalsIgnoreCase(word)).findFirst();
  }

  /** Refuses too many arguments, or too few. */
  void check(List<String> arguments) {
    int most = argument.isEmpty() ? 0 : 1;
    int least = argument.startsWith("[") ? 0 : most;
    if (arguments.size() < least || arguments.size() > most) {
      throw new BadInputException("usage: " + usage());
    }
  }

  String usage() {
    return (this + " " + argument).strip();
  }

  String description() {
    return description;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
