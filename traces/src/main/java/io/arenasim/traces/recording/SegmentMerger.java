package io.arenasim.traces.recording;

import io.arenasim.traces.Call;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Merges all logs' records into their order, holding only the segments that overlap in time. */
final class SegmentMerger {
  private static final int MAGIC = 0x4d474553;
  private static final int MAX_SEGMENT_BYTES = 1 << 18;
  private static final int BYTES_AT = 4;
  private static final int LOG_AT = 8;
  private static final int FLOOR_AT = 16;

  private final InputStream in;
  private final long fileBytes;
  private final PriorityQueue<Segment> waiting =
      new PriorityQueue<>(Comparator.comparingLong(segment -> segment.sequence));
  private long fileOffset;
  private long nextSequence;
  private @Nullable Segment current;
  private @Nullable Segment unopened;

  SegmentMerger(InputStream in, RecordingHeader header) throws IOException {
    this.in = in;
    this.fileBytes = header.fileBytes();
    this.fileOffset = header.headerBytes();
    this.unopened = readSegment();
  }

  /** The segment that stands at the next record, or null at the end. */
  @Nullable Segment next() throws IOException {
    Segment record = earliest();
    // Past the first record that the cut took, what remains would be some threads' calls only.
    if (record == null || (isCutShort() && record.sequence != nextSequence)) {
      waiting.clear();
      current = null;
      return null;
    }
    nextSequence = record.sequence + 1;
    return record;
  }

  /** Whether the file has turned out to be shorter than its header says. */
  boolean isCutShort() {
    return unopened == null && fileOffset < fileBytes;
  }

  private @Nullable Segment earliest() throws IOException {
    if (current != null && current.advance()) {
      if (precedes(current, waiting.peek()) && precedes(current, unopened)) {
        return current;
      }
      waiting.add(current);
    }
    while (unopened != null && (waiting.isEmpty() || !precedes(waiting.peek(), unopened))) {
      if (unopened.advance()) {
        waiting.add(unopened);
      }
      unopened = readSegment();
    }
    current = waiting.poll();
    return current;
  }

  private static boolean precedes(Segment segment, @Nullable Segment other) {
    return other == null || segment.sequence < other.sequence;
  }

  private @Nullable Segment readSegment() throws IOException {
    byte[] unit = new byte[RecordingHeader.UNIT_BYTES];
    ByteBuffer fields = ByteBuffer.wrap(unit).order(ByteOrder.LITTLE_ENDIAN);
    int length = read(unit, 0);
    // A thread that is killed between taking space and writing it leaves zeros.
    while (length == unit.length && Arrays.equals(unit, new byte[unit.length])) {
      length = read(unit, 0);
    }
    if (length < Segment.HEADER_BYTES) {
      return null;
    }
    long start = fileOffset - length;
    int size = fields.getInt(BYTES_AT);
    int log = fields.getInt(LOG_AT);
    boolean isSized = size > 0 && size <= MAX_SEGMENT_BYTES && size % unit.length == 0;
    if (fields.getInt(0) != MAGIC || !isSized || log < 0 || log >= Call.MAX_THREADS) {
      throw Segment.damagedAt(start);
    }
    byte[] bytes = Arrays.copyOf(unit, size);
    return new Segment(log, fields.getLong(FLOOR_AT), bytes, length + read(bytes, length), start);
  }

  private int read(byte[] into, int from) throws IOException {
    int count = in.readNBytes(into, from, into.length - from);
    fileOffset += count;
    return count;
  }
}
