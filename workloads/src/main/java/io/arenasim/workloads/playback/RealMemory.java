package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.workloads.RecordedMemory;
import io.arenasim.workloads.RecordedMemory.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the real RSS of a trace of any length in bounded memory. Thinning keeps the peaks. */
final class RealMemory {
  static final int MAX_SAMPLES = 4096;

  private List<Sample> peaks = new ArrayList<>();
  private @Nullable Sample last;
  private long periodNs = 1;
  private boolean knowsOutside;
  private boolean isLastCurrent;
  private boolean isForked;

  /** Sees every call and event. */
  void observe(Call call) {
    if (!call.kind.isEvent()) {
      isLastCurrent = false;
      return;
    }
    switch (call.kind) {
      case RSS -> {
        // Thinning needs times that never fall.
        long timeNs = Math.max(last == null ? 0 : last.timeNs(), call.timeNs);
        add(new Sample(timeNs, call.sizeBytes, call.argument));
      }
      case OUTSIDE -> knowsOutside = true;
      case FORK -> {
        peaks.clear();
        last = null;
        periodNs = 1;
        isForked = true;
      }
      default -> {}
    }
  }

  /** Samples can miss the peak, which the kernel keeps. */
  RecordedMemory result(long kernelPeakBytes, long peakLiveBytes, Pace pace) {
    List<Sample> samples =
        Stream.concat(peaks.stream(), Stream.ofNullable(last))
            .map(at -> new Sample(pace.virtualNs(at.timeNs()), at.anonymousBytes(), at.fileBytes()))
            .toList();
    long sampledBytes = samples.stream().mapToLong(Sample::rssBytes).max().orElse(0);
    return new RecordedMemory(
        samples,
        knowsOutside ? Math.max(sampledBytes, kernelPeakBytes) : 0,
        knowsOutside && isLastCurrent && last != null ? last.rssBytes() : 0,
        isForked ? peakLiveBytes : Long.MAX_VALUE);
  }

  private void add(Sample sample) {
    if (last != null) {
      keep(last);
    }
    last = sample;
    isLastCurrent = true;
    while (peaks.size() >= MAX_SAMPLES) {
      List<Sample> dense = peaks;
      peaks = new ArrayList<>();
      periodNs *= 2;
      dense.forEach(this::keep);
    }
  }

  private void keep(Sample sample) {
    int newest = peaks.size() - 1;
    if (newest < 0 || peaks.get(newest).timeNs() / periodNs != sample.timeNs() / periodNs) {
      peaks.add(sample);
    } else if (sample.rssBytes() > peaks.get(newest).rssBytes()) {
      peaks.set(newest, sample);
    }
  }
}
