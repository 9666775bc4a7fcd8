package io.arenasim.traces;

/** What can be told about an allocation without simulating it. */
public final class Requests {
  /** Fails on any machine, yet gets as far into glibc as an ordinary request that is refused. */
  public static final long IMPOSSIBLE_BYTES = 1L << 62;

  public static final int ADDRESS_BITS = 47;

  private Requests() {}

  /** The bytes asked for; negative if they are 2^63 or more. */
  public static long bytes(Call call) {
    if (call.kind != CallKind.CALLOC && call.kind != CallKind.REALLOCARRAY) {
      return call.sizeBytes;
    }
    long product = call.argument * call.sizeBytes;
    boolean fits = product == 0 || (call.argument | call.sizeBytes) >= 0;
    return fits && Math.multiplyHigh(call.argument, call.sizeBytes) == 0 ? product : -1;
  }

  /** The alignment asked for, unsigned, or zero. */
  public static long alignment(Call call) {
    return switch (call.kind) {
      case MEMALIGN, POSIX_MEMALIGN, ALIGNED_ALLOC -> call.argument;
      default -> 0;
    };
  }

  /** Whether the call returns NULL however much memory there is. */
  public static boolean isBoundToFail(Call call) {
    long alignment = alignment(call);
    boolean isRefused =
        call.kind == CallKind.POSIX_MEMALIGN
            && (Long.bitCount(alignment) != 1 || alignment < Long.BYTES);
    return isRefused || (bytes(call) | alignment) >>> ADDRESS_BITS != 0;
  }
}
