package io.arenasim.traces.recording;

import io.arenasim.traces.Call;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's segments in order. It stays well ahead of the calls, because a note is written
 * after the moment that it describes.
 */
final class SegmentScanner {
  /** Takes notes as they are found, which is in no particular order of time. */
  interface NoteListener {
    void onNote(int type, long[] numbers);
  }

  static final int MAGIC = 0x4d474553;
  static final int MAX_SEGMENT_BYTES = 1 << 18;
  private static final int BYTES_AT = 4;
  private static final int LOG_AT = 8;
  private static final int KIND_AT = 12;
  private static final int FLOOR_AT = 16;
  private static final int CALLS = 0;
  static final int NOTES = 1;

  /** Some two million calls: more than a process makes between two looks at its pages. */
  private static final int LOOKAHEAD_BYTES = 16 << 20;

  private final InputStream in;
  private final RecordingHeader header;
  private final NoteListener notes;
  private final ArrayDeque<Segment> ahead = new ArrayDeque<>();
  private long aheadBytes;
  private long fileOffset;
  private boolean isAtEnd;

  SegmentScanner(InputStream in, RecordingHeader header, NoteListener notes) {
    this.in = in;
    this.header = header;
    this.notes = notes;
    this.fileOffset = header.headerBytes();
  }

  /** The next segment of calls, or null at the end. */
  @Nullable Segment next() throws IOException {
    while (!isAtEnd
        && (ahead.isEmpty() || (!header.isVersionOne() && aheadBytes < LOOKAHEAD_BYTES))) {
      readSegment();
    }
    Segment next = ahead.poll();
    aheadBytes -= next == null ? 0 : next.capacityBytes();
    return next;
  }

  /** Reads what notes are left, and passes over the calls. */
  void skipToEnd() throws IOException {
    while (!isAtEnd) {
      readSegment();
      ahead.clear();
    }
  }

  /** Whether the file has turned out to be shorter than its header says. */
  boolean isCutShort() {
    return isAtEnd && fileOffset < header.fileBytes();
  }

  private void readSegment() throws IOException {
    byte[] unit = new byte[RecordingHeader.UNIT_BYTES];
    ByteBuffer fields = ByteBuffer.wrap(unit).order(ByteOrder.LITTLE_ENDIAN);
    int length = read(unit, 0);
    // A thread that is killed between taking space and writing it leaves zeros.
    while (length == unit.length && Arrays.equals(unit, new byte[unit.length])) {
      length = read(unit, 0);
    }
    isAtEnd = length < SegmentBytes.HEADER_BYTES;
    if (isAtEnd) {
      return;
    }
    long start = fileOffset - length;
    int size = fields.getInt(BYTES_AT);
    int log = fields.getInt(LOG_AT);
    boolean isSized = size > 0 && size <= MAX_SEGMENT_BYTES && size % unit.length == 0;
    if (fields.getInt(0) != MAGIC || !isSized || log < 0 || log >= Call.MAX_THREADS) {
      throw SegmentBytes.damagedAt(start);
    }
    byte[] whole = Arrays.copyOf(unit, size);
    SegmentBytes bytes = new SegmentBytes(whole, length + read(whole, length), start);
    if (fields.getInt(KIND_AT) == CALLS) {
      ahead.add(new Segment(log, fields.getLong(FLOOR_AT), bytes, !header.isVersionOne()));
      aheadBytes += size;
    } else if (fields.getInt(KIND_AT) == NOTES) {
      readNotes(bytes);
    }
  }

  private void readNotes(SegmentBytes bytes) {
    for (int type = bytes.beginEntry(); type != 0; type = bytes.beginEntry()) {
      long[] numbers = bytes.varints();
      if (bytes.isEntryWhole()) {
        notes.onNote(type, numbers);
      }
    }
  }

  private int read(byte[] into, int from) throws IOException {
    int count = in.readNBytes(into, from, into.length - from);
    fileOffset += count;
    return count;
  }
}
