package io.arenasim.engine.time;

import java.util.Arrays;

/** The waiting threads as a binary heap of primitives, earliest first and then lowest number. */
final class EventQueue {
  private long[] timesNs = new long[16];
  private int[] threads = new int[16];
  private int size;

  EventQueue() {
    timesNs[0] = Long.MAX_VALUE;
  }

  void clear() {
    size = 0;
    timesNs[0] = Long.MAX_VALUE;
  }

  /** {@code Long.MAX_VALUE} when there is none. */
  long firstNs() {
    return timesNs[0];
  }

  int firstThread() {
    return threads[0];
  }

  void add(long atNs, int thread) {
    if (size == threads.length) {
      timesNs = Arrays.copyOf(timesNs, size * 2);
      threads = Arrays.copyOf(threads, size * 2);
    }
    int hole = size++;
    while (hole > 0
        && EventSchedule.isBefore(atNs, thread, timesNs[(hole - 1) / 2], threads[(hole - 1) / 2])) {
      hole = fill(hole, (hole - 1) / 2);
    }
    timesNs[hole] = atNs;
    threads[hole] = thread;
  }

  void removeFirst() {
    int last = --size;
    int hole = 0;
    for (int child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last && precedes(child + 1, child)) {
        child++;
      }
      if (!precedes(child, last)) {
        break;
      }
      hole = fill(hole, child);
    }
    fill(hole, last);
    timesNs[last] = Long.MAX_VALUE;
  }

  private boolean precedes(int left, int right) {
    return EventSchedule.isBefore(timesNs[left], threads[left], timesNs[right], threads[right]);
  }

  private int fill(int hole, int from) {
    timesNs[hole] = timesNs[from];
    threads[hole] = threads[from];
    return from;
  }
}
