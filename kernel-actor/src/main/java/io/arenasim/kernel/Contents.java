package io.arenasim.kernel;

import java.util.Map;
import java.util.TreeMap;

/**
 * The bytes of memory that anyone cares to read back, as runs of a repeated word. All others are
 * zero, and cost nothing.
 */
final class Contents {
  private static final long EVERY_BYTE = 0x0101_0101_0101_0101L;

  /** The byte at an address is the one of {@code pattern} at that address modulo eight. */
  private record Run(long end, long pattern) {}

  private final TreeMap<Long, Run> runs = new TreeMap<>();

  long load(long address) {
    Map.Entry<Long, Run> last = runs.lowerEntry(address + Long.BYTES);
    long word = 0;
    while (last != null && last.getValue().end() > address) {
      long from = Math.max(0, last.getKey() - address);
      long to = Math.min(Long.BYTES, last.getValue().end() - address);
      long mask = (-1L << (from * Byte.SIZE)) & (-1L >>> (Long.SIZE - to * Byte.SIZE));
      word |= Long.rotateRight(last.getValue().pattern(), shiftOf(address)) & mask;
      last = from == 0 ? null : runs.lowerEntry(last.getKey());
    }
    return word;
  }

  void store(long address, long word, int wordBytes) {
    put(address, address + wordBytes, Long.rotateLeft(word, shiftOf(address)));
  }

  void fill(long start, long end, int value) {
    put(start, end, value * EVERY_BYTE);
  }

  /** Copies a range by a whole number of words, to where it does not overlap itself. */
  void copy(long start, long end, long shift) {
    cutAt(start);
    cutAt(end);
    new TreeMap<>(runs.subMap(start, end))
        .forEach((from, run) -> put(from + shift, run.end() + shift, run.pattern()));
  }

  private void put(long start, long end, long pattern) {
    if (start < end && !runs.isEmpty()) {
      cutAt(start);
      cutAt(end);
      runs.subMap(start, end).clear();
    }
    if (start < end && pattern != 0) {
      runs.put(start, new Run(end, pattern));
    }
  }

  private void cutAt(long address) {
    Map.Entry<Long, Run> across = runs.lowerEntry(address);
    if (across != null && across.getValue().end() > address) {
      runs.put(address, across.getValue());
      runs.put(across.getKey(), new Run(address, across.getValue().pattern()));
    }
  }

  private static int shiftOf(long address) {
    return (int) (address % Long.BYTES) * Byte.SIZE;
  }
}
