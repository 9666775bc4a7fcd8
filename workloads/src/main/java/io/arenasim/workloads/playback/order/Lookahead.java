package io.arenasim.workloads.playback.order;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.IdMap;
import io.arenasim.traces.Requests;
import io.arenasim.traces.TraceReader;

/**
 * The calls of a trace that come next. Reading ahead tells how many bytes the program is about to
 * have live, so that threads which only lead up to that peak need not wait for each other.
 */
public final class Lookahead {
  /** How many calls it holds at most. */
  public static final int CAPACITY = 1 << 15;

  private static final int MASK = CAPACITY - 1;

  private final TraceReader reader;
  private final long largestBlockBytes;
  private final Call[] calls = new Call[CAPACITY];
  private final long[] liveChanges = new long[CAPACITY];
  private final IdMap sizes = new IdMap();
  private long taken;
  private long read;
  private boolean isOver;
  private boolean isAtFork;
  private long liveBytesAhead;
  private long peakLiveBytes;

  /** How many calls have been made once the peak is first reached. */
  private long peakAfter;

  /** A request for more than {@code largestBlockBytes} is expected to fail. */
  public Lookahead(TraceReader reader, long largestBlockBytes) {
    this.reader = reader;
    this.largestBlockBytes = largestBlockBytes;
  }

  /** Reads as far as there is room, but not past a fork: the child has a peak of its own. */
  public void refill() {
    if (isAtFork && isEmpty()) {
      isAtFork = false;
      peakLiveBytes = liveBytesAhead;
    }
    while (read - taken < CAPACITY && !isOver && !isAtFork) {
      int at = (int) read & MASK;
      if (calls[at] == null) {
        calls[at] = new Call();
      }
      isOver = !reader.nextEvent(calls[at]);
      if (!isOver) {
        count(calls[at], at);
      }
    }
  }

  public boolean isEmpty() {
    return taken == read;
  }

  /** Whether the trace has nothing left. */
  public boolean isOver() {
    return isOver && isEmpty();
  }

  /** The next call, which stays as it is until the next refill. */
  public Call first() {
    return calls[(int) taken & MASK];
  }

  /** By how much the next call changes the bytes that are live. */
  public long firstLiveChange() {
    return liveChanges[(int) taken & MASK];
  }

  public void removeFirst() {
    taken++;
  }

  /**
   * The most that is live in the file's order, from the start or last fork to as far as is read.
   */
  public long peakLiveBytes() {
    return peakLiveBytes;
  }

  /** Whether the call that was removed last is the one that reaches {@link #peakLiveBytes}. */
  public boolean isAtPeak() {
    return taken == peakAfter;
  }

  private void count(Call call, int at) {
    liveChanges[at] = liveChangeOf(call);
    liveBytesAhead += liveChanges[at];
    isAtFork = call.kind == CallKind.FORK;
    read++;
    if (liveBytesAhead > peakLiveBytes) {
      peakLiveBytes = liveBytesAhead;
      peakAfter = read;
    }
  }

  private long liveChangeOf(Call call) {
    if (call.kind == CallKind.FREE) {
      return -sizes.remove(call.id);
    }
    if (!call.kind.returnsBlock()) {
      return 0;
    }
    long bytes = Requests.bytes(call);
    boolean fails = bytes > largestBlockBytes || Requests.isBoundToFail(call);
    return fails ? 0 : bytes - sizes.put(call.id, bytes);
  }
}
