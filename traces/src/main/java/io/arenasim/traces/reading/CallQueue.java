package io.arenasim.traces.reading;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;

/** The calls that one record of a file stands for, waiting to be read. */
public final class CallQueue {
  /** What the calls added from now on are stamped with. */
  public int thread;

  public long timeNs = Call.NO_TIME;
  public long position;

  private final Call[] calls = {new Call(), new Call(), new Call()};
  private int added;
  private int taken;

  public Call add(CallKind kind, long id, long argument, long sizeBytes) {
    Call call = calls[added++].set(kind, argument, sizeBytes);
    call.id = id;
    call.thread = thread;
    call.timeNs = timeNs;
    call.position = position;
    return call;
  }

  /** How many were added since the queue was last empty. */
  public int size() {
    return added;
  }

  public Call get(int index) {
    return calls[index];
  }

  /** Fills {@code call} with the oldest one; false if there is none. */
  public boolean poll(Call call) {
    if (added == 0) {
      return false;
    }
    call.copyFrom(calls[taken++]);
    if (taken == added) {
      taken = 0;
      added = 0;
    }
    return true;
  }
}
