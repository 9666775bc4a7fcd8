package io.arenasim.traces.recording;

import io.arenasim.io.BadInputException;

/** A run of one log's records, and the record at which reading stands. */
final class Segment {
  /** What a record says. Its code in the file is its ordinal. */
  enum Kind {
    END,
    MALLOC,
    CALLOC,
    MEMALIGN,
    RESIZING,
    REALLOC,
    FREE,
    TRIM,
    MALLOPT,
    EXIT,
    RSS,
    WITHDRAWN
  }

  static final int HEADER_BYTES = 24;

  private static final Kind[] KINDS = Kind.values();
  private static final int HAS_ARGUMENT = 0x10;
  private static final int HAS_SIZE = 0x20;
  private static final int HAS_ADDRESS = 0x40;

  final int log;
  Kind kind = Kind.END;

  /** Before the first record: a number below which neither this nor a later segment has any. */
  long sequence;

  long timeNs;
  long argument;
  long sizeBytes;
  long address;

  private final byte[] bytes;
  private final int length;
  private final long fileOffset;
  private int at = HEADER_BYTES;
  private long lastAddress;

  Segment(int log, long sequenceFloor, byte[] bytes, int length, long fileOffset) {
    this.log = log;
    this.sequence = sequenceFloor;
    this.bytes = bytes;
    this.length = length;
    this.fileOffset = fileOffset;
  }

  static BadInputException damagedAt(long fileOffset) {
    return new BadInputException("the recording is damaged at byte " + fileOffset);
  }

  /** Moves to the next record; false if there is no whole one. */
  boolean advance() {
    int start = at;
    int tag = at < length ? bytes[at++] & 0xff : 0;
    if (tag == 0) {
      return false;
    }
    int code = tag & ~(HAS_ARGUMENT | HAS_SIZE | HAS_ADDRESS);
    if (code == 0 || code >= KINDS.length) {
      throw damagedAt(fileOffset + start);
    }
    kind = KINDS[code];
    sequence += varint();
    timeNs += varint();
    argument = (tag & HAS_ARGUMENT) == 0 ? 0 : varint();
    sizeBytes = (tag & HAS_SIZE) == 0 ? 0 : varint();
    address = (tag & HAS_ADDRESS) == 0 ? 0 : nextAddress();
    if (at > bytes.length) {
      throw damagedAt(fileOffset + start);
    }
    return at <= length;
  }

  private long nextAddress() {
    long zigzag = varint();
    lastAddress += (zigzag >>> 1) ^ -(zigzag & 1);
    return lastAddress;
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = at < length ? bytes[at] : 0;
      at++;
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw damagedAt(fileOffset + at);
  }
}
