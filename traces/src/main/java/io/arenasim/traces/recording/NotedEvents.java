package io.arenasim.traces.recording;

import io.arenasim.traces.CallKind;
import io.arenasim.traces.Requests;
import io.arenasim.traces.reading.CallQueue;
import io.arenasim.traces.recording.FollowedBlock.Extent;
import io.arenasim.traces.recording.FollowedBlock.PageRun;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Turns notes into events, and holds each back until the calls have reached its time. */
final class NotedEvents implements SegmentScanner.NoteListener {
  private static final int PAGES = 1;
  private static final int RSS = 2;
  private static final int OUTSIDE = 3;
  private static final int SHARED = 4;
  private static final int MOST_NUMBERS = 4;

  private record Due(long timeNs, long order, Runnable release) {}

  private record Event(CallKind kind, int thread, long id, long argument, long sizeBytes) {}

  final UsedPages pages;
  private final ThreadNumbers threads;
  private final PriorityQueue<Due> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Due::timeNs).thenComparingLong(Due::order));
  private final ArrayDeque<Event> released = new ArrayDeque<>();
  private long releasedNs;
  private long count;
  private boolean hasOutside;

  NotedEvents(int pageBytes, ThreadNumbers threads) {
    this.pages = new UsedPages(pageBytes, this::onRun);
    this.threads = threads;
  }

  /** A later version may add numbers to a note, and types that mean nothing here. */
  @Override
  public void onNote(int type, long[] written) {
    long[] numbers = Arrays.copyOf(written, MOST_NUMBERS);
    if (Arrays.stream(numbers).anyMatch(number -> number >>> (Long.SIZE - 2) != 0)) {
      return;
    }
    long timeNs = numbers[0];
    switch (type) {
      case PAGES -> pages.note(numbers[1], new PageRun(timeNs, numbers[2], numbers[3]));
      case RSS -> addFigures(timeNs, CallKind.RSS, numbers[1], numbers[2]);
      case SHARED -> addFigures(timeNs, CallKind.SHARED, numbers[1], numbers[2]);
      case OUTSIDE -> {
        // The program's code was there before it was first measured.
        addFigures(hasOutside ? timeNs : 0, CallKind.OUTSIDE, numbers[1], 0);
        hasOutside = true;
      }
      default -> {}
    }
  }

  /** Moves the next event that is due by {@code untilNs} to the queue; false if there is none. */
  boolean emit(long untilNs, CallQueue calls) {
    while (released.isEmpty()) {
      Due next = waiting.peek();
      if (next == null || next.timeNs() > untilNs) {
        return false;
      }
      releasedNs = next.timeNs();
      waiting.remove().release().run();
    }
    Event event = released.remove();
    calls.thread = event.thread();
    calls.timeNs = Math.max(calls.timeNs, releasedNs);
    calls.add(event.kind(), event.id(), event.argument(), event.sizeBytes());
    return true;
  }

  /** What the parent did after the fork is not the child's. */
  void fork() {
    waiting.clear();
    hasOutside = false;
    pages.fork();
  }

  private void addFigures(long timeNs, CallKind kind, long sizeBytes, long argument) {
    if ((sizeBytes | argument) >>> Requests.ADDRESS_BITS == 0) {
      at(timeNs, () -> released.add(new Event(kind, threads.main(), 0, argument, sizeBytes)));
    }
  }

  private void onRun(FollowedBlock block, PageRun run) {
    at(run.sinceNs(), () -> touch(block, run));
  }

  private void touch(FollowedBlock block, PageRun run) {
    if (block.isLive) {
      int thread = threads.ifAlive(block.thread, block.log);
      for (Extent part : block.touch(run)) {
        released.add(new Event(CallKind.TOUCH, thread, block.id, part.offset(), part.sizeBytes()));
      }
    }
  }

  private void at(long timeNs, Runnable release) {
    waiting.add(new Due(timeNs, count++, release));
  }
}
