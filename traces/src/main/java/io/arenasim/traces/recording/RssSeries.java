package io.arenasim.traces.recording;

import io.arenasim.traces.TraceReader.RssSample;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** RSS samples of a run of any length in bounded memory. Thinning keeps the peaks and the last. */
final class RssSeries {
  static final int MAX_SAMPLES = 4096;

  private List<RssSample> peaks = new ArrayList<>();
  private @Nullable RssSample last;
  private long periodNs = 1;

  void add(long timeNs, long rssBytes) {
    if (last != null) {
      keep(last);
    }
    last = new RssSample(timeNs, rssBytes);
    while (peaks.size() >= MAX_SAMPLES) {
      List<RssSample> dense = peaks;
      peaks = new ArrayList<>();
      periodNs *= 2;
      dense.forEach(this::keep);
    }
  }

  List<RssSample> samples() {
    return Stream.concat(peaks.stream(), Stream.ofNullable(last)).toList();
  }

  private void keep(RssSample sample) {
    int newest = peaks.size() - 1;
    if (newest < 0 || peaks.get(newest).timeNs() / periodNs != sample.timeNs() / periodNs) {
      peaks.add(sample);
    } else if (sample.rssBytes() > peaks.get(newest).rssBytes()) {
      peaks.set(newest, sample);
    }
  }
}
