package io.arenasim.traces;

/**
 * One call, refilled in place so that streaming millions allocates nothing. Numbers are unsigned.
 */
public final class Call {
  /** The most blocks that a program may hold at once. */
  public static final int MAX_BLOCKS = 1 << 28;

  public static final long NO_TIME = -1;
  public static final int MAX_THREADS = 1 << 16;

  /** In {@link #options}, once the address is known: the call is an error of the program's. */
  public static final int MISUSE = 1 << Byte.SIZE;

  public int thread;
  public CallKind kind = CallKind.STATS;
  public long id;

  /**
   * SIZE, PAD, INCREMENT (signed), or mallopt's VALUE (of which glibc sees the low 32 bits,
   * signed).
   */
  public long sizeBytes;

  /** COUNT, ALIGN, the ordinal of mallopt's NAME, or the address that {@link #pointer} came to. */
  public long argument;

  /** ADDRESS, for the calls that have one. */
  public Pointer pointer = Pointer.NULL;

  /** BYTE, or PROT and FLAGS as {@link MapOptions} lays them out. */
  public int options;

  /** When it was made, since the program started, or {@link #NO_TIME}. */
  public long timeNs = NO_TIME;

  /** The line or record of the file that it came from, counted from 1. */
  public long position;

  public Call set(CallKind kind, long argument, long sizeBytes) {
    this.kind = kind;
    this.argument = argument;
    this.sizeBytes = sizeBytes;
    options = 0;
    return this;
  }

  public Call copyFrom(Call other) {
    thread = other.thread;
    id = other.id;
    timeNs = other.timeNs;
    position = other.position;
    pointer = other.pointer;
    set(other.kind, other.argument, other.sizeBytes).options = other.options;
    return this;
  }

  /** Whether this is a resize to nothing, which frees a live block. */
  public boolean resizesToZero() {
    return kind.resizes() && (sizeBytes == 0 || (kind == CallKind.REALLOCARRAY && argument == 0));
  }
}
