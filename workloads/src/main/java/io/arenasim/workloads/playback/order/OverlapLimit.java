package io.arenasim.workloads.playback.order;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;

/**
 * Says where a stretch of calls must end, so that its threads may overlap freely within it. In
 * whatever order they then run, no more is live than at the program's own peak, and the stretch's
 * highest point is close to what it was in the recording.
 */
public final class OverlapLimit {
  /**
   * The order may move a stretch's highest point by this much, or by a fiftieth of what is live.
   */
  private static final long TOLERANCE_BYTES = 1 << 20;

  private static final int TOLERANCE_DIVISOR = 50;

  private final GrowthBounds live = new GrowthBounds();

  /** As {@link #live}, with what else makes pages resident. */
  private final GrowthBounds resident = new GrowthBounds();

  private long liveBytes;
  private long outsideBytes;
  private long startLiveBytes;
  private long peakLiveBytes;
  private long toleranceBytes;
  private long latestNs;
  private boolean keepsTime;

  /** Starts a stretch of a program whose peak is known to be at least {@code peakLiveBytes}. */
  public void open(long peakLiveBytes) {
    this.peakLiveBytes = peakLiveBytes;
    startLiveBytes = liveBytes;
    toleranceBytes = Math.max(TOLERANCE_BYTES, liveBytes / TOLERANCE_DIVISOR);
    keepsTime = true;
    live.clear();
    resident.clear();
  }

  /** Whether the call fits into the stretch. If it does not, the stretch is over. */
  public boolean admits(Call call, long liveChange) {
    live.add(call.thread, liveChange);
    resident.add(call.thread, residentChange(call, liveChange));
    // Lines without times, or out of their order, do not prove that small blocks never overlapped.
    keepsTime &= call.timeNs + call.durationNs >= latestNs;
    long mostLiveBytes = keepsTime ? peakLiveBytes : Math.max(peakLiveBytes, TOLERANCE_BYTES);
    return startLiveBytes + live.mostGrowth() <= mostLiveBytes
        && resident.mostGrowth() - resident.leastGrowth() <= toleranceBytes;
  }

  /** The call has joined the stretch. */
  public void accept(Call call, long liveChange) {
    liveBytes += liveChange;
    latestNs = Math.max(latestNs, call.timeNs);
    if (call.kind == CallKind.OUTSIDE) {
      outsideBytes = call.sizeBytes;
    }
  }

  private long residentChange(Call call, long liveChange) {
    if (call.kind == CallKind.TOUCH) {
      return Math.max(0, call.sizeBytes);
    }
    return call.kind == CallKind.OUTSIDE ? call.sizeBytes - outsideBytes : liveChange;
  }
}
