package io.arenasim.kernel;

/**
 * What the simulated process may have, in bytes; {@link #NONE} where there is no limit.
 *
 * @param addressSpaceBytes RLIMIT_AS
 * @param dataBytes RLIMIT_DATA: the break and private writable mappings
 * @param memoryBytes resident memory, beyond which the process is killed
 */
public record Limits(long addressSpaceBytes, long dataBytes, long memoryBytes) {
  public static final long NONE = Long.MAX_VALUE;
  public static final Limits UNLIMITED = new Limits(NONE, NONE, NONE);
}
