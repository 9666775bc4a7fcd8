package io.arenasim.experiments.partition;

/**
 * What some part of a simulation took to compute, in counts. They decide where things run, which
 * never changes a result; a clock could do that too, but would decide differently in each run.
 *
 * @param requests to any actor
 * @param sharedRequests those for the kernel, the globals and the exchange
 * @param predictableRequests those of the shared ones whose reply can be foreseen
 */
public record Effort(long calls, long requests, long sharedRequests, long predictableRequests) {
  public static final Effort NONE = new Effort(0, 0, 0, 0);

  private static final long CALL_NS = 25;
  private static final long REQUEST_NS = 100;

  /** Roughly the host's time for so many calls and requests. */
  static long workNs(long calls, long requests) {
    return calls * CALL_NS + requests * REQUEST_NS;
  }

  public long workNs() {
    return workNs(calls, requests);
  }

  /** The requests for which a partition has to wait. */
  public long meetings(boolean predicts) {
    return sharedRequests - (predicts ? predictableRequests : 0);
  }

  /** A meeting that turned out to need no shared actor was a wait all the same. */
  Effort withAtLeast(long meetings, boolean predicts) {
    long idleMeetings = Math.max(0, meetings - meetings(predicts));
    return new Effort(calls, requests, sharedRequests + idleMeetings, predictableRequests);
  }

  public Effort plus(Effort other) {
    return new Effort(
        calls + other.calls,
        requests + other.requests,
        sharedRequests + other.sharedRequests,
        predictableRequests + other.predictableRequests);
  }

  public Effort minus(Effort other) {
    return new Effort(
        calls - other.calls,
        requests - other.requests,
        sharedRequests - other.sharedRequests,
        predictableRequests - other.predictableRequests);
  }
}
