package io.arenasim.engine.time;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * How one thread changed the program's live bytes, call by call. An entry is a word of two halves:
 * the time since the entry before, and the change. Where those do not fit, a marker comes first and
 * each takes a long.
 *
 * @param startNs the time from which the first entry counts
 */
public record LiveChanges(long startNs, byte[] entries) {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int LONG_ENTRY = -1;
  private static final int LONG_ENTRY_BYTES = Integer.BYTES + 2 * Long.BYTES;

  /** Gathers one thread's changes, which come in order of time. */
  public static final class Log {
    private byte[] entries = new byte[2 * LONG_ENTRY_BYTES];
    private int size;
    private long startNs;
    private long lastNs;

    public void add(long atNs, long bytes) {
      long gapNs = atNs - lastNs;
      lastNs = atNs;
      if (size + LONG_ENTRY_BYTES > entries.length) {
        entries = Arrays.copyOf(entries, entries.length * 2);
      }
      if (gapNs >>> (Short.SIZE - 1) == 0 && bytes == (short) bytes) {
        INTS.set(entries, size, (int) gapNs << Short.SIZE | (char) bytes);
        size += Integer.BYTES;
      } else {
        addLong(gapNs, bytes);
      }
    }

    /** The changes since this was last called. */
    public LiveChanges drain() {
      LiveChanges changes = new LiveChanges(startNs, Arrays.copyOf(entries, size));
      startNs = lastNs;
      size = 0;
      return changes;
    }

    private void addLong(long gapNs, long bytes) {
      if (gapNs < 0) {
        throw new IllegalStateException("a thread's clock went back to " + lastNs + " ns");
      }
      INTS.set(entries, size, LONG_ENTRY);
      LONGS.set(entries, size + Integer.BYTES, gapNs);
      LONGS.set(entries, size + Integer.BYTES + Long.BYTES, bytes);
      size += LONG_ENTRY_BYTES;
    }
  }

  /** Reads the entries from first to last, a window of time at a go. */
  static final class Cursor {
    private final byte[] entries;

    /** Where the next entry lies, and the time from which it counts. */
    private int at;

    private long baseNs;
    private long nextNs;

    private int windowAt;
    private long windowBaseNs;
    private long windowSum;

    Cursor(LiveChanges changes) {
      entries = changes.entries();
      baseNs = changes.startNs();
      nextNs = entries.length == 0 ? Turn.NEVER : baseNs + gapAt(0);
    }

    /** {@link Turn#NEVER} at the end. */
    long nextNs() {
      return nextNs;
    }

    /** Passes the entries before {@code endNs}, and returns the highest that their sum rose. */
    long pass(long endNs) {
      windowAt = at;
      windowBaseNs = baseNs;
      int position = at;
      long timeNs = baseNs;
      long sum = 0;
      long rise = 0;
      while (position < entries.length) {
        int word = (int) INTS.get(entries, position);
        long gapNs = word == LONG_ENTRY ? gapAt(position) : word >>> Short.SIZE;
        if (timeNs + gapNs >= endNs) {
          break;
        }
        timeNs += gapNs;
        sum += word == LONG_ENTRY ? bytesAt(position) : (short) word;
        rise = Math.max(rise, sum);
        position += word == LONG_ENTRY ? LONG_ENTRY_BYTES : Integer.BYTES;
      }
      at = position;
      baseNs = timeNs;
      nextNs = position < entries.length ? timeNs + gapAt(position) : Turn.NEVER;
      windowSum = sum;
      return rise;
    }

    /** The sum of the entries just passed. */
    long passedBytes() {
      return windowSum;
    }

    /** Gives the entries just passed to {@code meter}, one by one. */
    void replay(PeakMeter meter) {
      long timeNs = windowBaseNs;
      for (int position = windowAt; position < at; ) {
        timeNs += gapAt(position);
        meter.place(timeNs, bytesAt(position));
        position += isLong(position) ? LONG_ENTRY_BYTES : Integer.BYTES;
      }
    }

    private boolean isLong(int position) {
      return (int) INTS.get(entries, position) == LONG_ENTRY;
    }

    private long gapAt(int position) {
      return isLong(position)
          ? (long) LONGS.get(entries, position + Integer.BYTES)
          : (int) INTS.get(entries, position) >>> Short.SIZE;
    }

    private long bytesAt(int position) {
      return isLong(position)
          ? (long) LONGS.get(entries, position + Integer.BYTES + Long.BYTES)
          : (short) (int) INTS.get(entries, position);
    }
  }
}
