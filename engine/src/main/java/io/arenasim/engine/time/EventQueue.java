package io.arenasim.engine.time;

import java.util.Arrays;
import java.util.function.IntConsumer;

/** The waiting threads as a binary heap of primitives, earliest first and then lowest number. */
public final class EventQueue {
  private long[] timesNs = new long[16];
  private int[] threads = new int[16];
  private int size;

  public EventQueue() {
    timesNs[0] = Turn.NEVER;
  }

  public void clear() {
    size = 0;
    timesNs[0] = Turn.NEVER;
  }

  /** {@link Turn#NEVER} when there is none. */
  public long firstNs() {
    return timesNs[0];
  }

  public int firstThread() {
    return threads[0];
  }

  public Turn first() {
    return new Turn(timesNs[0], threads[0]);
  }

  /** The turn that would be first without the first. */
  public Turn second() {
    int at = earlierChildOf(0);
    return new Turn(at < size ? timesNs[at] : Turn.NEVER, threads[at]);
  }

  public void forEachThread(IntConsumer action) {
    Arrays.stream(threads, 0, size).forEach(action);
  }

  /** Takes out every event, as pairs of time and thread. */
  public long[] drain() {
    long[] events = new long[2 * size];
    for (int index = 0; index < size; index++) {
      events[2 * index] = timesNs[index];
      events[2 * index + 1] = threads[index];
    }
    clear();
    return events;
  }

  /** Takes pairs of time and thread. */
  public void addAll(long[] events) {
    for (int at = 0; at < events.length; at += 2) {
      add(events[at], (int) events[at + 1]);
    }
  }

  public void add(long atNs, int thread) {
    if (size == threads.length) {
      timesNs = Arrays.copyOf(timesNs, size * 2);
      threads = Arrays.copyOf(threads, size * 2);
    }
    int hole = size++;
    while (hole > 0
        && Turn.isBefore(atNs, thread, timesNs[(hole - 1) / 2], threads[(hole - 1) / 2])) {
      hole = fill(hole, (hole - 1) / 2);
    }
    timesNs[hole] = atNs;
    threads[hole] = thread;
  }

  public void removeFirst() {
    int last = --size;
    long atNs = timesNs[last];
    timesNs[last] = Turn.NEVER;
    if (last > 0) {
      replaceFirst(atNs, threads[last]);
    }
  }

  /** Fast path: as {@link #removeFirst} and then {@link #add}, in one pass. */
  public void replaceFirst(long atNs, int thread) {
    int hole = 0;
    while (2 * hole + 1 < size) {
      int child = earlierChildOf(hole);
      if (Turn.isBefore(atNs, thread, timesNs[child], threads[child])) {
        break;
      }
      hole = fill(hole, child);
    }
    timesNs[hole] = atNs;
    threads[hole] = thread;
  }

  private int earlierChildOf(int parent) {
    int left = 2 * parent + 1;
    int right = left + 1;
    return right < size
            && Turn.isBefore(timesNs[right], threads[right], timesNs[left], threads[left])
        ? right
        : left;
  }

  private int fill(int hole, int from) {
    timesNs[hole] = timesNs[from];
    threads[hole] = threads[from];
    return from;
  }
}
