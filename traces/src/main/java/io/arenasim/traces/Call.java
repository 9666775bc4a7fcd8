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

  /** In {@link #options} of an allocation: the program writes only what later touches name. */
  public static final int UNWRITTEN = MISUSE << 1;

  public static final int NO_SITE = 0;

  public int thread;
  public CallKind kind = CallKind.STATS;
  public long id;

  /**
   * SIZE, PAD, ANONYMOUS, RESIDENT, HEAP, INCREMENT (signed), or mallopt's VALUE (of which glibc
   * sees the low 32 bits, signed).
   */
  public long sizeBytes;

  /**
   * COUNT, ALIGN, OFFSET, FILE, OUTSIDE, the ordinal of mallopt's NAME, or the address that {@link
   * #pointer} came to.
   */
  public long argument;

  /** ADDRESS, for the calls that have one. */
  public Pointer pointer = Pointer.NULL;

  /** BYTE, or PROT and FLAGS as {@link MapOptions} lays them out. */
  public int options;

  /** When it was made, since the program started, or {@link #NO_TIME}. */
  public long timeNs = NO_TIME;

  /** How long the real call took from {@link #timeNs}; zero if that is not known. */
  public long durationNs;

  /** Where in the program it was made: a number for its stack, or {@link #NO_SITE}. */
  public int site;

  /** The line or record of the file that it came from, counted from 1. */
  public long position;

  public Call set(CallKind kind, long argument, long sizeBytes) {
    this.kind = kind;
    this.argument = argument;
    this.sizeBytes = sizeBytes;
    options = 0;
    durationNs = 0;
    site = NO_SITE;
    return this;
  }

  public Call copyFrom(Call other) {
    thread = other.thread;
    id = other.id;
    timeNs = other.timeNs;
    position = other.position;
    pointer = other.pointer;
    set(other.kind, other.argument, other.sizeBytes).options = other.options;
    durationNs = other.durationNs;
    site = other.site;
    return this;
  }

  public boolean isUnwritten() {
    return (options & UNWRITTEN) != 0;
  }

  /** Whether this is a resize to nothing, which frees a live block. */
  public boolean resizesToZero() {
    return kind.resizes() && (sizeBytes == 0 || (kind == CallKind.REALLOCARRAY && argument == 0));
  }
}
