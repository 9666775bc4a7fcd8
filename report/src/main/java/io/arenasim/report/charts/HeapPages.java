package io.arenasim.report.charts;

import io.arenasim.experiments.results.RunDetails;
import io.arenasim.experiments.results.RunDetails.HeapCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The map of each heap's pages at the peak and at the end, with each cell in percent.
 *
 * @param total how many heaps there are
 * @param rows the first of them, in arena order
 */
record HeapPages(long total, List<Row> rows) {
  private static final int MAX_HEAPS = 1024;
  private static final int WHOLE = 100;

  record Row(long arena, int heap, @Nullable Cells peak, @Nullable Cells end) {}

  record Cells(
      long bytes,
      long cellBytes,
      long[] inUsePercent,
      long inUseBytes,
      long[] freeResidentPercent,
      long freeResidentBytes) {}

  static HeapPages of(List<RunDetails.OfArena> arenas) {
    List<Row> rows = new ArrayList<>();
    long total = 0;
    for (RunDetails.OfArena arena : arenas) {
      int heaps = Math.max(arena.heapsAtPeak().size(), arena.heapsAtEnd().size());
      total += heaps;
      for (int heap = 0; heap < heaps && rows.size() < MAX_HEAPS; heap++) {
        Cells peak = cellsOf(arena.heapsAtPeak(), heap);
        rows.add(new Row(arena.arena(), heap, peak, cellsOf(arena.heapsAtEnd(), heap)));
      }
    }
    return new HeapPages(total, rows);
  }

  private static @Nullable Cells cellsOf(List<HeapCells> heaps, int index) {
    if (index >= heaps.size()) {
      return null;
    }
    HeapCells heap = heaps.get(index);
    return new Cells(
        heap.bytes(),
        heap.cellBytes(),
        percents(heap, heap.inUseBytes()),
        Arrays.stream(heap.inUseBytes()).sum(),
        percents(heap, heap.freeResidentBytes()),
        Arrays.stream(heap.freeResidentBytes()).sum());
  }

  private static long[] percents(HeapCells heap, long[] cells) {
    long[] percents = new long[cells.length];
    for (int cell = 0; cell < percents.length; cell++) {
      long restBytes = heap.bytes() - cell * heap.cellBytes();
      long spanBytes = Math.max(1, Math.min(heap.cellBytes(), restBytes));
      // Rounding up keeps in sight the one small block that pins a heap.
      percents[cell] = (cells[cell] * WHOLE + spanBytes - 1) / spanBytes;
    }
    return percents;
  }
}
