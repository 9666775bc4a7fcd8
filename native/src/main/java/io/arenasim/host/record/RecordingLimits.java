package io.arenasim.host.record;

import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * When a recording ends although its program goes on.
 *
 * @param durationNs zero for no limit
 * @param maxBytes of all its files together; zero for the default, which depends on the disk
 */
public record RecordingLimits(long durationNs, long maxBytes) {
  public static final RecordingLimits DEFAULT = new RecordingLimits(0, 0);

  /** Tells the recorder, and keeps an outer recording's limits from reaching it. */
  void applyTo(Map<String, String> environment) {
    put(environment, "ARENASIM_RECORD_MILLISECONDS", TimeUnit.NANOSECONDS.toMillis(durationNs));
    put(environment, "ARENASIM_RECORD_BYTES", maxBytes);
  }

  private static void put(Map<String, String> environment, String name, long limit) {
    environment.compute(name, (key, outer) -> limit == 0 ? null : Long.toString(limit));
  }
}
