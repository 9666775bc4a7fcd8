package io.arenasim.experiments.causes;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;

/** One figure over virtual time. A sample stands for the time since the sample before. */
final class MemoryHistory {
  /** A rise counts when it is above both of these. */
  private static final long RISE_BYTES = 64 << 10;

  private static final long RISE_PERCENT = 2;

  private static final int STRETCHES = 8;

  private final LongArrayList endsNs = new LongArrayList();
  private final LongArrayList values = new LongArrayList();
  private final long startNs;

  MemoryHistory(long startNs) {
    this.startNs = startNs;
  }

  void add(long atNs, long bytes) {
    endsNs.add(Math.max(atNs, lastNs()));
    values.add(bytes);
  }

  long lastNs() {
    return endsNs.isEmpty() ? startNs : endsNs.getLong(endsNs.size() - 1);
  }

  long spanNs() {
    return lastNs() - startNs;
  }

  /** The value that the figure is at or below for half of the time. */
  long median() {
    int[] order = IntStream.range(0, values.size()).toArray();
    IntArrays.stableSort(
        order, (one, other) -> Long.compare(values.getLong(one), values.getLong(other)));
    long belowNs = 0;
    for (int index : order) {
      belowNs += endsNs.getLong(index) - startOf(index);
      if (2 * belowNs >= spanNs()) {
        return values.getLong(index);
      }
    }
    return 0;
  }

  /** Whether it went up from each quarter of the run to the next, and within the last one too. */
  boolean growsThroughout() {
    long lastQuarterBytes = highest(6, 8) - highest(4, 6);
    // A steady rise gains half of that in the last eighth, and a plateau next to nothing.
    return isAbove(lowest(4, 6), lowest(2, 4))
        && isAbove(highest(4, 6), highest(2, 4))
        && isAbove(highest(6, 8), highest(4, 6))
        && highest(7, 8) - highest(6, 7) > lastQuarterBytes / STRETCHES;
  }

  /** Whether it grew throughout, or reached a new height in the last eighth of the run. */
  boolean stillRises() {
    return growsThroughout()
        || isAbove(highest(STRETCHES - 1, STRETCHES), highest(0, STRETCHES - 1));
  }

  private long highest(int from, int to) {
    return within(from, to, Math::max);
  }

  private long lowest(int from, int to) {
    return within(from, to, Math::min);
  }

  /** Over the samples whose time overlaps these eighths of the run. */
  private long within(int from, int to, LongBinaryOperator pick) {
    long fromNs = startNs + spanNs() * from / STRETCHES;
    long toNs = startNs + spanNs() * to / STRETCHES;
    return IntStream.range(0, values.size())
        .filter(index -> endsNs.getLong(index) >= fromNs && startOf(index) <= toNs)
        .mapToLong(values::getLong)
        .reduce(pick)
        .orElse(0);
  }

  private long startOf(int index) {
    return index == 0 ? startNs : endsNs.getLong(index - 1);
  }

  private static boolean isAbove(long bytes, long thanBytes) {
    return bytes - thanBytes > Math.max(RISE_BYTES, thanBytes * RISE_PERCENT / 100);
  }
}
