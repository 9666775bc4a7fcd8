package io.arenasim.cli.shell;

import io.arenasim.arenas.globals.ArenaList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the views of the process share. */
final class Views {
  private Views() {}

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String hex(long number) {
    return "0x" + Long.toHexString(number);
  }

  static String arenaName(int arena) {
    return arena == ArenaList.MAIN ? "arena 0 (main)" : "arena " + arena;
  }

  /** The chosen arena, or else all of them. */
  static List<Integer> arenas(InspectedProcess process, Optional<Integer> chosen) {
    int count = process.inspector().census().arenas();
    return chosen.map(List::of).orElseGet(() -> IntStream.range(0, count).boxed().toList());
  }

  /** Lines of aligned columns; {@code alignment} has an l or an r for each. */
  static String table(String alignment, List<List<String>> rows) {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        line.append("  ").append(alignment.charAt(column) == 'r' ? padding + cell : cell + padding);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
