package io.arenasim.engine.time;

/** The one agenda that keeps a simulation's time: it resumes threads in order, one at a time. */
public final class EventLoop implements EventSchedule {
  /** Resumes a thread, and returns when the thread has given the lane back. */
  public interface Resumer {
    void resume(int thread, long nowNs);
  }

  /** Threads that await their turn pile up on the Java stack; beyond this, none gets ahead. */
  private static final int MAX_DEPTH = 16;

  private final EventQueue waiting = new EventQueue();
  private final PeakMeter live;
  private final int leadNs;
  private final Resumer resumer;
  private long horizonNs;
  private int depth;

  /**
   * @param leadNs how far a thread may run ahead. It changes the speed and never the result; at 1,
   *     every call is made at its turn.
   */
  public EventLoop(int leadNs, Resumer resumer) {
    this.live = new PeakMeter(leadNs);
    this.leadNs = leadNs;
    this.resumer = resumer;
  }

  /** Runs everything that starts before {@code endNs}. */
  public void runUntil(long endNs) {
    awaitTurn(-1, endNs);
    live.settle(endNs);
  }

  /** When the next thread is due; {@code Long.MAX_VALUE} if none is. */
  public long nextNs() {
    return waiting.firstNs();
  }

  public int nextThread() {
    return waiting.firstThread();
  }

  /** Resumes nobody any more. */
  public void clear() {
    waiting.clear();
  }

  public long peakLiveBytes() {
    return live.peak();
  }

  @Override
  public void wake(int thread, long atNs) {
    waiting.add(atNs, thread);
  }

  @Override
  public long horizonNs() {
    return horizonNs;
  }

  @Override
  public boolean isTurn(int thread, long atNs) {
    return EventSchedule.isBefore(atNs, thread, waiting.firstNs(), waiting.firstThread());
  }

  @Override
  public void awaitTurn(int thread, long atNs) {
    long ownHorizonNs = horizonNs;
    int allowedLeadNs = ++depth < MAX_DEPTH ? leadNs : 1;
    while (EventSchedule.isBefore(waiting.firstNs(), waiting.firstThread(), atNs, thread)) {
      long nowNs = waiting.firstNs();
      int due = waiting.firstThread();
      waiting.removeFirst();
      live.settle(nowNs);
      // Nobody may pass the thread that waits here: it lies beneath them on the stack.
      horizonNs = Math.max(nowNs + 1, Math.min(nowNs + allowedLeadNs, atNs));
      resumer.resume(due, nowNs);
    }
    depth--;
    horizonNs = ownHorizonNs;
  }

  @Override
  public void liveChanged(long atNs, long bytes) {
    live.add(atNs, bytes);
  }
}
