package io.arenasim.experiments.span;

import io.arenasim.engine.time.EventSchedule;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Changes in live bytes on their way to the leader. There is one for each call, so most take four
 * bytes.
 */
final class LiveLog {
  private static final char ESCAPE = Character.MAX_VALUE;
  private static final int LONGEST_ENTRY_BYTES = Character.BYTES + 2 * Long.BYTES;

  private ByteBuffer entries = ByteBuffer.allocate(1 << 16);
  private long lastNs;

  void add(long atNs, long bytes) {
    if (entries.remaining() < LONGEST_ENTRY_BYTES) {
      entries = ByteBuffer.allocate(entries.capacity() * 2).put(entries.flip());
    }
    long gapNs = atNs - lastNs;
    if (gapNs >= 0 && gapNs < ESCAPE && bytes == (short) bytes) {
      entries.putChar((char) gapNs).putShort((short) bytes);
    } else {
      entries.putChar(ESCAPE).putLong(atNs).putLong(bytes);
    }
    lastNs = atNs;
  }

  byte[] drain() {
    byte[] packed = Arrays.copyOf(entries.array(), entries.position());
    entries.clear();
    lastNs = 0;
    return packed;
  }

  static void replay(byte[] packed, EventSchedule schedule) {
    long atNs = 0;
    for (ByteBuffer entries = ByteBuffer.wrap(packed); entries.hasRemaining(); ) {
      char gapNs = entries.getChar();
      atNs = gapNs == ESCAPE ? entries.getLong() : atNs + gapNs;
      schedule.liveChanged(atNs, gapNs == ESCAPE ? entries.getLong() : entries.getShort());
    }
  }
}
