package io.arenasim.host.verify;

import java.util.Optional;

/**
 * How the model's listing compares with the real glibc's and with the recorded process.
 *
 * @param results how many agreed with the real glibc, before any difference
 * @param uncompared how many of those were mapped blocks aligned to more than a page
 * @param liveAddresses how many of the recorded process's addresses the model gave too
 */
public record Verdict(
    long results,
    long uncompared,
    Optional<Mismatch> withGlibc,
    long liveAddresses,
    Optional<Mismatch> withLiveProcess) {

  /** A call at a place in the trace, with its real and its simulated result. */
  public record Mismatch(String place, String call, String real, String model) {}

  public boolean agrees() {
    return withGlibc.isEmpty() && withLiveProcess.isEmpty();
  }
}
