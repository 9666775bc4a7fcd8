package io.arenasim.workloads;

import java.util.List;

/**
 * What the real process held, as a recording tells it; for a forked child, from the fork on.
 *
 * @param samples thinned to a few thousand
 * @param peakProcessBytes file pages included; zero unless memory outside malloc was measured too
 * @param finalProcessBytes likewise, and zero if calls followed the last sample
 * @param mostLiveBytes caps a forked child's peak, so that its parent's does not count
 */
public record RecordedMemory(
    List<Sample> samples, long peakProcessBytes, long finalProcessBytes, long mostLiveBytes) {
  public static final RecordedMemory UNKNOWN = new RecordedMemory(List.of(), 0, 0, Long.MAX_VALUE);

  /** The resident memory at the virtual time when the run came to that point of the trace. */
  public record Sample(long timeNs, long anonymousBytes, long fileBytes) {
    public long rssBytes() {
      return anonymousBytes + fileBytes;
    }
  }

  public long peakAnonymousBytes() {
    return samples.stream().mapToLong(Sample::anonymousBytes).max().orElse(0);
  }
}
