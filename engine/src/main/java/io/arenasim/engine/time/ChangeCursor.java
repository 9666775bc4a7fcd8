package io.arenasim.engine.time;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads {@link LiveChanges} from first to last, a window of time at a go. */
final class ChangeCursor {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] entries;

  /** Where the next entry lies, and the time from which it counts. */
  private int at;

  private long baseNs;
  private long nextNs;

  private int windowAt;
  private long windowBaseNs;
  private long windowSum;
  private long windowRise;

  ChangeCursor(LiveChanges changes) {
    entries = changes.entries();
    baseNs = changes.startNs();
    findNext();
  }

  /** {@link Turn#NEVER} at the end. */
  long nextNs() {
    return nextNs;
  }

  /**
   * Passes the entries before {@code endNs}, which is near, and returns the highest that their sum
   * rose.
   */
  long pass(long endNs) {
    windowAt = at;
    windowBaseNs = baseNs;
    windowSum = 0;
    windowRise = 0;
    while (nextNs < endNs) {
      baseNs = nextNs;
      windowSum += bytesAt(at);
      at = after(at);
      passShortEntries(Math.toIntExact(endNs - baseNs));
      findNext();
    }
    return windowRise;
  }

  /** The sum of the entries just passed. */
  long passedBytes() {
    return windowSum;
  }

  /** How many they were, if each was short. */
  int passedWords() {
    return (at - windowAt) / Integer.BYTES;
  }

  /** Gives the entries just passed to {@code meter}, one by one. */
  void replay(PeakMeter meter) {
    long timeNs = windowBaseNs;
    for (int position = windowAt; position < at; position = after(position)) {
      timeNs += gapNsAt(position);
      meter.place(timeNs, bytesAt(position));
    }
  }

  /** The fast path. A marker reads as a gap that no window is long enough for. */
  private void passShortEntries(int roomNs) {
    int leftNs = roomNs;
    long sum = 0;
    long rise = 0;
    int position = at;
    for (; position < entries.length; position += Integer.BYTES) {
      int entry = (int) INTS.get(entries, position);
      if (LiveChanges.gapNsOf(entry) >= leftNs) {
        break;
      }
      leftNs -= LiveChanges.gapNsOf(entry);
      sum += LiveChanges.bytesOf(entry);
      long above = sum - rise;
      // A branch here would be taken at random.
      rise += above & ~(above >> (Long.SIZE - 1));
    }
    at = position;
    baseNs += roomNs - leftNs;
    windowRise = Math.max(windowRise, windowSum + rise);
    windowSum += sum;
  }

  private void findNext() {
    nextNs = at < entries.length ? baseNs + gapNsAt(at) : Turn.NEVER;
  }

  private int after(int position) {
    return position + Integer.BYTES * (isLong(position) ? LiveChanges.LONG_ENTRY_WORDS : 1);
  }

  private boolean isLong(int position) {
    return (int) INTS.get(entries, position) == LiveChanges.LONG_ENTRY;
  }

  private long gapNsAt(int position) {
    return isLong(position)
        ? (long) LONGS.get(entries, position + Integer.BYTES)
        : LiveChanges.gapNsOf((int) INTS.get(entries, position));
  }

  private long bytesAt(int position) {
    return isLong(position)
        ? (long) LONGS.get(entries, position + Integer.BYTES + Long.BYTES)
        : LiveChanges.bytesOf((int) INTS.get(entries, position));
  }
}
