package io.arenasim.report.charts;

import io.arenasim.experiments.results.Json;
import io.arenasim.report.folders.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The map of each heap's pages at the peak and at the end, with each cell in percent. */
final class HeapPages {
  private static final int MAX_HEAPS = 1024;
  private static final int WHOLE = 100;

  private HeapPages() {}

  /** The first heaps in arena order, and how many there are in all. */
  static Map<String, Object> of(List<Fields> arenas) {
    List<Map<String, Object>> rows = new ArrayList<>();
    long total = 0;
    for (Fields arena : arenas) {
      List<Fields> atPeak = arena.objects("heaps_at_peak");
      List<Fields> atEnd = arena.objects("heaps_at_end");
      int heaps = Math.max(atPeak.size(), atEnd.size());
      total += heaps;
      for (int heap = 0; heap < heaps && rows.size() < MAX_HEAPS; heap++) {
        Map<String, Object> row = Json.object("arena", arena.count("arena"), "heap", heap);
        if (heap < atPeak.size()) {
          row.put("peak", mapOf(atPeak.get(heap)));
        }
        if (heap < atEnd.size()) {
          row.put("end", mapOf(atEnd.get(heap)));
        }
        rows.add(row);
      }
    }
    return Json.object("total", total, "rows", rows);
  }

  private static Map<String, Object> mapOf(Fields heap) {
    Map<String, Object> map = heap.numbers(List.of("bytes", "cell_bytes"));
    addCells(heap, "in_use", map);
    addCells(heap, "free_resident", map);
    return map;
  }

  private static void addCells(Fields heap, String state, Map<String, Object> map) {
    List<Long> cells = heap.list(state + "_bytes", Long.class);
    long cellBytes = heap.count("cell_bytes");
    long[] percents = new long[cells.size()];
    long totalBytes = 0;
    for (int cell = 0; cell < percents.length; cell++) {
      long spanBytes = Math.max(1, Math.min(cellBytes, heap.count("bytes") - cell * cellBytes));
      // Rounding up keeps in sight the one small block that pins a heap.
      percents[cell] = (cells.get(cell) * WHOLE + spanBytes - 1) / spanBytes;
      totalBytes += cells.get(cell);
    }
    map.put(state + "_percent", percents);
    map.put(state + "_bytes", totalBytes);
  }
}
