package io.arenasim.workloads;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;

/**
 * Calls that a program knows in advance, in {@link #WORDS} longs each: plain mallocs and frees,
 * which name their block by a slot, and placeholders for anything else.
 */
public final class PlannedCalls {
  public static final int WORDS = 2;
  public static final long MAX_PAUSE_NS = 1 << 14;

  /** The first word has the size, then a bit that marks a free, then the pause. */
  private static final int SIZE_SHIFT = 17;

  private static final int FREE = 1 << Character.SIZE;

  /** As a size, which no cache serves, it marks a placeholder. */
  private static final long OTHER = -1L >>> SIZE_SHIFT;

  public static final long MAX_SIZE_BYTES = OTHER - 1;

  private PlannedCalls() {}

  public static void setMalloc(
      long[] calls, int call, long pauseNs, int slot, long sizeBytes, int site) {
    calls[call * WORDS] = sizeBytes << SIZE_SHIFT | pauseNs;
    calls[call * WORDS + 1] = (long) site << Integer.SIZE | slot;
  }

  public static void setFree(long[] calls, int call, long pauseNs, int slot) {
    calls[call * WORDS] = FREE | pauseNs;
    calls[call * WORDS + 1] = slot;
  }

  /** A placeholder for a call that the program knows by {@code key}. */
  public static void setOther(long[] calls, int call, int slot, int key) {
    setMalloc(calls, call, 0, slot, OTHER, key);
  }

  /** Unpacks a call that is no placeholder. */
  public static void read(long[] calls, int call, Call into) {
    CallKind kind = isFree(calls, call) ? CallKind.FREE : CallKind.MALLOC;
    into.set(kind, 0, sizeBytes(calls, call)).site = site(calls, call);
  }

  public static boolean isFree(long[] calls, int call) {
    return ((int) calls[call * WORDS] & FREE) != 0;
  }

  public static boolean isOther(long[] calls, int call) {
    return sizeBytes(calls, call) == OTHER;
  }

  /** How long the thread computes before the call. */
  public static int pauseNs(long[] calls, int call) {
    return (char) calls[call * WORDS];
  }

  public static long sizeBytes(long[] calls, int call) {
    return calls[call * WORDS] >>> SIZE_SHIFT;
  }

  public static int slot(long[] calls, int call) {
    return (int) calls[call * WORDS + 1];
  }

  public static int site(long[] calls, int call) {
    return (int) (calls[call * WORDS + 1] >>> Integer.SIZE);
  }

  /** Of a placeholder. */
  public static int key(long[] calls, int call) {
    return site(calls, call);
  }
}
