package io.arenasim.cli.shell;

import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.kernel.Mapping;
import io.arenasim.workloads.Block;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The address space in the form of /proc/PID/maps, with names for what malloc has mapped. */
final class MapsView {
  /** Where Linux starts a mapping's name. */
  private static final int NAME_COLUMN = 73;

  private static final int NAMES_SHOWN = 4;

  private MapsView() {}

  static String of(InspectedProcess process) {
    NavigableMap<Long, String> contents = contentsOf(process);
    StringBuilder text = new StringBuilder();
    for (Mapping mapping : process.inspector().mappings()) {
      String fields =
          String.format(
              "%08x-%08x %s 00000000 00:00 0", mapping.start(), mapping.end(), modeOf(mapping));
      String name = nameOf(mapping, contents.subMap(mapping.start(), mapping.end()).values());
      text.append(fields)
          .append(name.isEmpty() ? "" : " ".repeat(NAME_COLUMN - fields.length()) + name)
          .append('\n');
    }
    return text.isEmpty() ? "Nothing is mapped yet.\n" : text.toString();
  }

  private static NavigableMap<Long, String> contentsOf(InspectedProcess process) {
    NavigableMap<Long, String> contents = new TreeMap<>();
    for (int arena : Views.arenas(process, Optional.empty())) {
      List<HeapLayout.Heap> heaps = process.inspector().heaps(arena);
      for (int index = 0; index < heaps.size(); index++) {
        contents.put(heaps.get(index).start(), "arena" + arena + "." + index);
      }
    }
    process
        .session()
        .ids()
        .forEach(
            (id, block) -> {
              if (block.arena == Block.MAPPED) {
                contents.put(block.address, "block " + Long.toUnsignedString(id));
              }
            });
    return contents;
  }

  private static String nameOf(Mapping mapping, Collection<String> contents) {
    if (mapping.kind() == Mapping.Kind.BREAK) {
      return "[heap]";
    }
    String shown = contents.stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "));
    return shown.isEmpty()
        ? ""
        : "[anon:" + shown + (contents.size() > NAMES_SHOWN ? ", ...]" : "]");
  }

  private static String modeOf(Mapping mapping) {
    int bits = mapping.protection();
    return ((bits & Mapping.READ) == 0 ? "-" : "r")
        + ((bits & Mapping.WRITE) == 0 ? "-" : "w")
        + ((bits & Mapping.EXECUTE) == 0 ? "-" : "x")
        + (mapping.kind().isShared() ? "s" : "p");
  }
}
