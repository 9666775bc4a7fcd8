package io.arenasim.cli.shell;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.experiments.sampling.Inspector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Each arena's threads and totals. */
final class ArenasView {
  private static final List<String> HEADINGS =
      List.of("arena", "heaps", "system", "in use", "free", "top", "resident", "threads");

  private ArenasView() {}

  static String of(InspectedProcess process) {
    Inspector inspector = process.inspector();
    Map<Integer, String> threads = new HashMap<>();
    for (int thread : process.threads()) {
      threads.merge(
          inspector.thread(thread).arena(), "" + thread, (some, more) -> some + " " + more);
    }
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    for (int arena : Views.arenas(process, Optional.empty())) {
      ArenaActor.Sample sample = inspector.sample(arena);
      HeapTotals heap = sample.heap();
      rows.add(
          Stream.of(
                  arena == ArenaList.MAIN ? "0 (main)" : "" + arena,
                  inspector.heaps(arena).size(),
                  heap.systemBytes(),
                  heap.inUseBytes(),
                  heap.freeBytes() - heap.topBytes(),
                  heap.topBytes(),
                  sample.residentBytes(),
                  threads.getOrDefault(arena, "none"))
              .map(String::valueOf)
              .toList());
    }
    return Views.table("lrrrrrrl", rows);
  }
}
