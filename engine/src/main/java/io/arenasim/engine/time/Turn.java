package io.arenasim.engine.time;

/**
 * An instant at which one thread may act on what it shares with others. Turns come in order of
 * time, and then of thread number. That needs no counter, so it is the same wherever threads live.
 */
public record Turn(long atNs, int thread) implements Comparable<Turn> {
  /** A time that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  public static boolean isBefore(long leftNs, int leftThread, long rightNs, int rightThread) {
    return leftNs < rightNs || (leftNs == rightNs && leftThread < rightThread);
  }

  public boolean isBefore(Turn other) {
    return isBefore(atNs, thread, other.atNs, other.thread);
  }

  @Override
  public int compareTo(Turn other) {
    return atNs == other.atNs
        ? Integer.compare(thread, other.thread)
        : Long.compare(atNs, other.atNs);
  }
}
