package io.arenasim.host.diagnose;

import io.arenasim.io.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * malloc's own account of a real process. It knows nothing of which pages are resident.
 *
 * @param arenas in glibc's order, which begins with the main one
 * @param mappedBytes in blocks that have a mapping of their own; null if the input does not tell
 */
public record MallocTotals(List<ArenaUse> arenas, @Nullable Long mappedBytes) {
  static final int MAX_ARENAS = 1 << 13;

  /**
   * One arena. Chunks in a tcache count as in use.
   *
   * @param topBytes the part of {@code freeBytes} that is the top, if the input tells
   * @param heaps how many it has, if the input tells; the main arena has none
   */
  public record ArenaUse(
      int number,
      long systemBytes,
      long freeBytes,
      @Nullable Long topBytes,
      @Nullable Integer heaps) {}

  static void addWithinLimit(List<ArenaUse> arenas, ArenaUse arena) {
    if (arenas.size() == MAX_ARENAS) {
      throw new BadInputException("more than the limit of " + MAX_ARENAS + " arenas");
    }
    arenas.add(arena);
  }

  public long systemBytes() {
    return arenas.stream().mapToLong(ArenaUse::systemBytes).sum();
  }

  public long freeBytes() {
    return arenas.stream().mapToLong(ArenaUse::freeBytes).sum();
  }

  /** Where the input does not count an arena's heaps, the fewest that can hold its bytes. */
  public int threadHeaps() {
    long heaps = 0;
    for (ArenaUse arena : arenas) {
      if (arena.number() > 0) {
        long fewest = (arena.systemBytes() - 1) / HeapFinder.HEAP_BYTES + 1;
        heaps += arena.heaps() == null ? fewest : arena.heaps();
      }
    }
    return (int) Math.min(Integer.MAX_VALUE, heaps);
  }
}
