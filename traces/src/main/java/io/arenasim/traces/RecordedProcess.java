package io.arenasim.traces;

/**
 * The process that was recorded, as a whole. What is not known is zero or empty.
 *
 * @param program its name, as it was started
 * @param isForked whether it went on from its parent's heap, with no exec
 * @param startedNs what the host's monotonic clock showed at the trace's time zero
 * @param peakRssBytes its real peak, file pages included and the recorder's own memory left out
 * @param cpuNs the user and system time of all its threads
 */
public record RecordedProcess(
    String program,
    int pid,
    int parentPid,
    boolean isForked,
    long startedNs,
    long peakRssBytes,
    long cpuNs) {
  public static final RecordedProcess UNKNOWN = new RecordedProcess("", 0, 0, false, 0, 0, 0);

  /** The program's name without its folder, safe to print. */
  public String shortName() {
    return program.replaceFirst("^\\S*/", "").replaceAll("\\p{Cc}", "?");
  }
}
