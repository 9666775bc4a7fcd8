package io.arenasim.engine.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The exact peak of the program's live bytes, from each thread's own changes. Changes within one
 * nanosecond count together.
 *
 * <p>Time is taken a window at a go. If the threads' highest sums in a window, added up, set no new
 * peak, their order does not matter. Otherwise they are sorted into a slot for each nanosecond.
 */
public final class PeakMeter {
  private static final int WINDOW_NS = 1 << 11;

  private final PriorityQueue<ChangeCursor> waiting =
      new PriorityQueue<>(Comparator.comparingLong(ChangeCursor::nextNs));
  private final List<ChangeCursor> inWindow = new ArrayList<>();
  private final long[] slots = new long[WINDOW_NS];
  private final long[] occupied = new long[WINDOW_NS / Long.SIZE];
  private long windowNs;
  private long settledNs;
  private long sum;
  private long peak;

  public void add(LiveChanges changes) {
    ChangeCursor cursor = new ChangeCursor(changes);
    if (cursor.nextNs() < settledNs) {
      throw new IllegalStateException(
          "a change at " + cursor.nextNs() + " ns came after all up to " + settledNs + " ns");
    }
    keep(cursor);
  }

  /** Promises that no change before {@code nowNs} is still to come. */
  public void settle(long nowNs) {
    while (!waiting.isEmpty() && waiting.element().nextNs() < nowNs) {
      windowNs = waiting.element().nextNs();
      passWindow(windowNs + Math.min(WINDOW_NS, nowNs - windowNs));
    }
    settledNs = Math.max(settledNs, nowNs);
  }

  public long peak() {
    return peak;
  }

  void place(long atNs, long bytes) {
    int slot = (int) (atNs - windowNs);
    slots[slot] += bytes;
    occupied[slot >>> 6] |= 1L << slot;
  }

  private void passWindow(long endNs) {
    long highest = sum;
    long after = sum;
    while (!waiting.isEmpty() && waiting.element().nextNs() < endNs) {
      ChangeCursor cursor = waiting.remove();
      highest += cursor.pass(endNs);
      after += cursor.passedBytes();
      inWindow.add(cursor);
    }
    if (highest > peak) {
      inWindow.forEach(cursor -> cursor.replay(this));
      findPeakInSlots();
    }
    sum = after;
    for (ChangeCursor cursor : inWindow) {
      keep(cursor);
    }
    inWindow.clear();
  }

  private void findPeakInSlots() {
    long bytes = sum;
    for (int word = 0; word < occupied.length; word++) {
      for (long due = occupied[word]; due != 0; due &= due - 1) {
        int slot = word << 6 | Long.numberOfTrailingZeros(due);
        bytes += slots[slot];
        slots[slot] = 0;
        peak = Math.max(peak, bytes);
      }
      occupied[word] = 0;
    }
  }

  private void keep(ChangeCursor cursor) {
    if (cursor.nextNs() != Turn.NEVER) {
      waiting.add(cursor);
    }
  }
}
