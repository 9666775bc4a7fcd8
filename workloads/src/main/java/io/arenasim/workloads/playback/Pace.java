package io.arenasim.workloads.playback;

import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * When a run reached each time of its recording. A run is faster or slower than the real process,
 * and real figures should stand beside the simulated ones of the same calls. It is only for show.
 */
final class Pace {
  private static final int MAX_MARKS = 4096;

  private final NavigableMap<Long, Long> virtualByRecordedNs = new TreeMap<>();
  private long nextMarkNs;
  private long gapNs = 1;

  void mark(long recordedNs, long virtualNs) {
    if (recordedNs < nextMarkNs) {
      return;
    }
    nextMarkNs = recordedNs + gapNs;
    virtualByRecordedNs.put(recordedNs, virtualNs);
    if (virtualByRecordedNs.size() > MAX_MARKS) {
      gapNs = (recordedNs - virtualByRecordedNs.firstKey()) / (MAX_MARKS / 2);
      thin();
    }
  }

  long virtualNs(long recordedNs) {
    Map.Entry<Long, Long> before = virtualByRecordedNs.floorEntry(recordedNs);
    Map.Entry<Long, Long> after = virtualByRecordedNs.higherEntry(recordedNs);
    if (before == null) {
      return 0;
    }
    double rate =
        after == null
            ? 1
            : (double) (after.getValue() - before.getValue()) / (after.getKey() - before.getKey());
    return before.getValue() + Math.round((recordedNs - before.getKey()) * rate);
  }

  private void thin() {
    long nextKeptNs = 0;
    for (Iterator<Long> marks = virtualByRecordedNs.keySet().iterator(); marks.hasNext(); ) {
      long recordedNs = marks.next();
      if (recordedNs < nextKeptNs) {
        marks.remove();
      } else {
        nextKeptNs = recordedNs + gapNs;
      }
    }
  }
}
