package io.arenasim.arenas.layout;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.Allocator;
import io.arenasim.kernel.PageSet;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * One heap's pages, in at most {@link #MAX_CELLS} cells of equal size. What a cell has neither in
 * use nor free but resident has been returned to the kernel, or never touched.
 */
public record HeapMap(
    long start, long bytes, long cellBytes, long[] inUseBytes, long[] freeResidentBytes) {
  public static final int MAX_CELLS = 128;

  public static HeapMap[] allOf(Allocator allocator, PageSet resident) {
    List<HeapMap> maps = new ArrayList<>();
    TreeMap<Long, HeapMap> byStart = new TreeMap<>();
    for (HeapLayout.Heap heap : allocator.heaps()) {
      if (heap.bytes() > 0) {
        HeapMap map = allInUse(heap, resident);
        maps.add(map);
        byStart.put(heap.start(), map);
      }
    }
    allocator.forEachFree(
        (start, bytes) ->
            requireNonNull(byStart.floorEntry(start))
                .getValue()
                .markFree(start, start + bytes, resident));
    return maps.toArray(HeapMap[]::new);
  }

  private static HeapMap allInUse(HeapLayout.Heap heap, PageSet resident) {
    long cellBytes = resident.platform().roundUpToPage((heap.bytes() + MAX_CELLS - 1) / MAX_CELLS);
    long[] inUse = new long[(int) ((heap.bytes() + cellBytes - 1) / cellBytes)];
    for (int cell = 0; cell < inUse.length; cell++) {
      long from = heap.start() + cell * cellBytes;
      inUse[cell] =
          resident.bytesWithin(from, Math.min(from + cellBytes, heap.start() + heap.bytes()));
    }
    return new HeapMap(heap.start(), heap.bytes(), cellBytes, inUse, new long[inUse.length]);
  }

  private void markFree(long freeStart, long freeEnd, PageSet resident) {
    long from = freeStart;
    while (from < freeEnd) {
      int cell = (int) ((from - start) / cellBytes);
      long to = Math.min(freeEnd, start + (cell + 1) * cellBytes);
      long freeBytes = resident.bytesWithin(from, to);
      inUseBytes[cell] -= freeBytes;
      freeResidentBytes[cell] += freeBytes;
      from = to;
    }
  }
}
