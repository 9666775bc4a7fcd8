package io.arenasim.cli.shell;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.ArenaList;
import io.arenasim.arenas.HeapTotals;
import io.arenasim.experiments.run.Inspector;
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

  static String of(Subject subject) {
    Inspector process = subject.inspector();
    Map<Integer, String> threads = new HashMap<>();
    for (int thread : subject.threads()) {
      threads.merge(process.thread(thread).arena(), "" + thread, (some, more) -> some + " " + more);
    }
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    for (int arena : Views.arenas(subject, Optional.empty())) {
      ArenaActor.Sample sample = process.sample(arena);
      HeapTotals heap = sample.heap();
      rows.add(
          Stream.of(
                  arena == ArenaList.MAIN ? "0 (main)" : "" + arena,
                  process.heaps(arena).size(),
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
