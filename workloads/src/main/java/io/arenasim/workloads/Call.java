package io.arenasim.workloads;

/**
 * One call, refilled in place so that streaming millions allocates nothing. Numbers are unsigned.
 */
public final class Call {
  public static final long NO_TIME = -1;
  public static final int MAX_THREADS = 1 << 16;

  public int thread;
  public CallKind kind = CallKind.STATS;
  public long id;

  /** SIZE, PAD, or mallopt's VALUE (of which glibc sees the low 32 bits, signed). */
  public long sizeBytes;

  /** COUNT, ALIGN, or the ordinal of mallopt's NAME. */
  public long argument;

  /** When it was made, since the program started, or {@link #NO_TIME}. */
  public long timeNs = NO_TIME;

  /** The line or record of the file that it came from, counted from 1. */
  public long position;

  public Call set(CallKind kind, long argument, long sizeBytes) {
    this.kind = kind;
    this.argument = argument;
    this.sizeBytes = sizeBytes;
    return this;
  }

  public Call copyFrom(Call other) {
    thread = other.thread;
    id = other.id;
    timeNs = other.timeNs;
    position = other.position;
    return set(other.kind, other.argument, other.sizeBytes);
  }

  /** Whether this is a resize to nothing, which frees a live block. */
  public boolean resizesToZero() {
    return kind.resizes() && (sizeBytes == 0 || (kind == CallKind.REALLOCARRAY && argument == 0));
  }
}
