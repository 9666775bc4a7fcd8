package io.arenasim.experiments.inspect;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.experiments.sampling.Inspector;
import java.util.Locale;
import java.util.stream.IntStream;

/** The text that glibc's {@code malloc_stats} prints. */
public final class MallocStats {
  private MallocStats() {}

  public static String of(Inspector process) {
    GlobalsActor.Census census = process.census();
    StringBuilder text = new StringBuilder();
    long systemBytes = census.mapped().bytes();
    long inUseBytes = census.mapped().bytes();
    int number = 0;
    for (int arena : ringOf(census)) {
      HeapTotals heap = process.sample(arena).heap();
      text.append("Arena ").append(number++).append(":\n");
      appendBytes(heap.systemBytes(), heap.inUseBytes(), text);
      systemBytes += heap.systemBytes();
      inUseBytes += heap.inUseBytes();
    }
    text.append("Total (incl. mmap):\n");
    appendBytes(systemBytes, inUseBytes, text);
    append("max mmap regions", census.mapped().maxChunks(), text);
    append("max mmap bytes", census.mapped().maxBytes(), text);
    return text.toString();
  }

  /** The order in which glibc lists arenas, and numbers them: main, then newest to oldest. */
  static int[] ringOf(GlobalsActor.Census census) {
    return IntStream.iterate(ArenaList.MAIN, arena -> ArenaList.after(arena, census.arenas()))
        .limit(census.arenas())
        .toArray();
  }

  /** glibc counts these in 32 bits, so they wrap at 4 GiB. */
  private static void appendBytes(long systemBytes, long inUseBytes, StringBuilder text) {
    append("system bytes", Integer.toUnsignedLong((int) systemBytes), text);
    append("in use bytes", Integer.toUnsignedLong((int) inUseBytes), text);
  }

  private static void append(String name, long value, StringBuilder text) {
    text.append(String.format(Locale.ROOT, "%-16s = %10d\n", name, value));
  }
}
