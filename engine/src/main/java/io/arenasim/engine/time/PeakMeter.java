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
  private static final int LEAST_WINDOW_NS = 1 << 11;
  private static final int MOST_WINDOW_NS = 1 << 15;

  /** With fewer changes than this for each thread, a window's time goes into queueing them. */
  private static final int FEW_CHANGES = 8;

  private final PriorityQueue<ChangeCursor> waiting =
      new PriorityQueue<>(Comparator.comparingLong(ChangeCursor::nextNs));
  private final List<ChangeCursor> inWindow = new ArrayList<>();
  private final long[] slots = new long[MOST_WINDOW_NS];
  private final long[] occupied = new long[MOST_WINDOW_NS / Long.SIZE];
  private int widthNs = LEAST_WINDOW_NS;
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
      passWindow(windowNs + Math.min(widthNs, nowNs - windowNs));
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
    long changes = 0;
    while (!waiting.isEmpty() && waiting.element().nextNs() < endNs) {
      ChangeCursor cursor = waiting.remove();
      highest += cursor.pass(endNs);
      after += cursor.passedBytes();
      changes += cursor.passedWords();
      inWindow.add(cursor);
    }
    if (highest > peak) {
      inWindow.forEach(cursor -> cursor.replay(this));
      findPeakInSlots();
    }
    sum = after;
    adaptWidth(changes / inWindow.size());
    for (ChangeCursor cursor : inWindow) {
      keep(cursor);
    }
    inWindow.clear();
  }

  private void adaptWidth(long changesEach) {
    if (changesEach < FEW_CHANGES) {
      widthNs = Math.min(MOST_WINDOW_NS, widthNs * 2);
    } else if (changesEach > 4 * FEW_CHANGES) {
      widthNs = Math.max(LEAST_WINDOW_NS, widthNs / 2);
    }
  }

  private void findPeakInSlots() {
    long bytes = sum;
    for (int word = 0; word < widthNs / Long.SIZE; word++) {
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
