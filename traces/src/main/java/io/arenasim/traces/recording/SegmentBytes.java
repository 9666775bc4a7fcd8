package io.arenasim.traces.recording;

import io.arenasim.io.BadInputException;

/** The bytes of one segment, read entry by entry. The file may end within it. */
final class SegmentBytes {
  static final int HEADER_BYTES = 24;

  private final byte[] bytes;
  private final int length;
  private final long fileOffset;
  private int entryStart;
  private int at = HEADER_BYTES;

  SegmentBytes(byte[] bytes, int length, long fileOffset) {
    this.bytes = bytes;
    this.length = length;
    this.fileOffset = fileOffset;
  }

  static BadInputException damagedAt(long fileOffset) {
    return new BadInputException("the recording is damaged at byte " + fileOffset);
  }

  BadInputException damage() {
    return damagedAt(fileOffset + entryStart);
  }

  int capacity() {
    return bytes.length;
  }

  /** The next entry's first byte, which is zero after the last entry. */
  int beginEntry() {
    entryStart = at;
    return nextByte();
  }

  int nextByte() {
    return at++ < length ? bytes[at - 1] & 0xff : 0;
  }

  long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = nextByte();
      value |= (next & 0x7fL) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw damage();
  }

  /** A count, and then as many numbers. */
  long[] varints() {
    long count = varint();
    if (count < 0 || count > bytes.length - at) {
      throw damage();
    }
    long[] numbers = new long[(int) count];
    for (int i = 0; i < count; i++) {
      numbers[i] = varint();
    }
    return numbers;
  }

  /** False if the file was cut within the entry just read. */
  boolean isEntryWhole() {
    if (at > bytes.length) {
      throw damage();
    }
    return at <= length;
  }
}
