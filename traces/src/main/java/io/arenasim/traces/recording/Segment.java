package io.arenasim.traces.recording;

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
    WITHDRAWN,
    FOLLOW,
    LATE_FREE
  }

  private static final Kind[] KINDS = Kind.values();
  private static final int HAS_ARGUMENT = 0x10;
  private static final int HAS_SIZE = 0x20;
  private static final int HAS_ADDRESS = 0x40;
  private static final int HAS_SITE = 0x80;
  private static final int KIND_BITS = 0x0f;

  final int log;
  Kind kind = Kind.END;

  /** Before the first record: a number below which neither this nor a later segment has any. */
  long sequence;

  long timeNs;
  long durationNs;
  long argument;
  long sizeBytes;
  long address;
  int site;

  private final SegmentBytes bytes;
  private final boolean hasDurations;
  private long lastAddress;

  Segment(int log, long sequenceFloor, SegmentBytes bytes, boolean hasDurations) {
    this.log = log;
    this.sequence = sequenceFloor;
    this.bytes = bytes;
    this.hasDurations = hasDurations;
  }

  int capacityBytes() {
    return bytes.capacity();
  }

  /** Moves to the next record; false if there is no whole one. */
  boolean advance() {
    int tag = bytes.beginEntry();
    if (tag == 0) {
      return false;
    }
    int code = tag & KIND_BITS;
    if (code == 0 || code >= KINDS.length) {
      throw bytes.damage();
    }
    kind = KINDS[code];
    durationNs = hasDurations ? durationNs(bytes.nextByte()) : 0;
    sequence += bytes.varint();
    timeNs += bytes.varint();
    argument = (tag & HAS_ARGUMENT) == 0 ? 0 : bytes.varint();
    sizeBytes = (tag & HAS_SIZE) == 0 ? 0 : bytes.varint();
    address = (tag & HAS_ADDRESS) == 0 ? 0 : nextAddress();
    site = (tag & HAS_SITE) == 0 ? 0 : (int) bytes.varint() & Integer.MAX_VALUE;
    return bytes.isEntryWhole();
  }

  /** Codes from 8 on are a scale and the three bits that follow a duration's leading one. */
  private static long durationNs(int code) {
    return code < 8 ? code : (8L | (code & 7)) << ((code >> 3) - 1);
  }

  private long nextAddress() {
    long zigzag = bytes.varint();
    lastAddress += (zigzag >>> 1) ^ -(zigzag & 1);
    return lastAddress;
  }
}
