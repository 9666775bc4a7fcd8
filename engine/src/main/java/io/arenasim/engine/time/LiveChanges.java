package io.arenasim.engine.time;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How one thread changed the program's live bytes, call by call. A short entry is a word of two
 * halves: the time since the entry before, and the change. Where those do not fit, a marker comes
 * first and each takes two words.
 *
 * @param startNs the time from which the first entry counts
 * @param entries little-endian words, as bytes since those cross a network fastest
 */
public record LiveChanges(long startNs, byte[] entries) {
  public static final int MAX_SHORT_GAP_NS = Short.MAX_VALUE;

  static final int LONG_ENTRY = -1;
  static final int LONG_ENTRY_WORDS = 5;

  public static int shortEntry(int gapNs, int bytes) {
    return gapNs << Short.SIZE | (char) bytes;
  }

  public static int gapNsOf(int shortEntry) {
    return shortEntry >>> Short.SIZE;
  }

  public static int bytesOf(int shortEntry) {
    return (short) shortEntry;
  }

  /** Gathers one thread's changes, which come in order of time. */
  public static final class Log {
    private int[] words = new int[2 * LONG_ENTRY_WORDS];
    private int size;
    private long startNs;
    private long lastNs;

    public void add(long atNs, long bytes) {
      long gapNs = atNs - lastNs;
      lastNs = atNs;
      if (gapNs == (gapNs & MAX_SHORT_GAP_NS) && bytes == (short) bytes) {
        reserve(1);
        words[size++] = shortEntry((int) gapNs, (int) bytes);
      } else {
        addLong(gapNs, bytes);
      }
    }

    /** Short entries that count from {@code fromNs}, and whose gaps add up to {@code spanNs}. */
    public void addAll(long fromNs, int[] entries, int count, long spanNs) {
      add(fromNs + gapNsOf(entries[0]), bytesOf(entries[0]));
      reserve(count - 1);
      System.arraycopy(entries, 1, words, size, count - 1);
      size += count - 1;
      lastNs = fromNs + spanNs;
    }

    /** The changes since this was last called. */
    public LiveChanges drain() {
      ByteBuffer bytes = ByteBuffer.allocate(size * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asIntBuffer().put(words, 0, size);
      LiveChanges changes = new LiveChanges(startNs, bytes.array());
      startNs = lastNs;
      size = 0;
      return changes;
    }

    private void addLong(long gapNs, long bytes) {
      if (gapNs < 0) {
        throw new IllegalStateException("a thread's clock went back to " + lastNs + " ns");
      }
      reserve(LONG_ENTRY_WORDS);
      words[size++] = LONG_ENTRY;
      words[size++] = (int) gapNs;
      words[size++] = (int) (gapNs >>> Integer.SIZE);
      words[size++] = (int) bytes;
      words[size++] = (int) (bytes >>> Integer.SIZE);
    }

    private void reserve(int count) {
      if (size + count > words.length) {
        words = IntArrays.grow(words, size + count);
      }
    }
  }
}
