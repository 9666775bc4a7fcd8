package io.arenasim.host.diagnose;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What only a process that is still running can tell.
 *
 * @param glibc the version of its own C library, which in a container is not the host's
 * @param settings malloc's tunables and variables, from the environment that it started with
 */
public record RunningProcess(
    long pid,
    List<String> command,
    int threads,
    long peakRssBytes,
    @Nullable String glibc,
    List<String> settings,
    ArenaLimit arenaLimit) {

  /** The most arenas that it will make, and the reason in words. */
  public record ArenaLimit(long arenas, String reason) {}
}
