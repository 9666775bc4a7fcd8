package io.arenasim.traces;

/**
 * The process that a trace came from, as far as its file tells: the defaults for simulating it.
 *
 * @param glibc such as "2.36"; empty if unknown
 * @param cores those online, or zero if unknown
 * @param tunables the GLIBC_TUNABLES and MALLOC_ variables in force, joined by ':'; may be empty
 * @param breakOffsetBytes how far past a 64 MiB boundary its heap began
 */
public record TraceOrigin(
    String glibc,
    int cores,
    String tunables,
    long breakOffsetBytes,
    RecordedHost host,
    RecordedProcess process) {
  public static final TraceOrigin UNKNOWN = new TraceOrigin("", 0, "", 0);

  public TraceOrigin(String glibc, int cores, String tunables, long breakOffsetBytes) {
    this(glibc, cores, tunables, breakOffsetBytes, RecordedHost.UNKNOWN, RecordedProcess.UNKNOWN);
  }
}
