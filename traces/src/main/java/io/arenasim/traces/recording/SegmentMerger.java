package io.arenasim.traces.recording;

import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Merges all logs' records into their order, opening only the segments that overlap in time. */
final class SegmentMerger {
  private final SegmentScanner segments;
  private final PriorityQueue<Segment> waiting =
      new PriorityQueue<>(Comparator.comparingLong(segment -> segment.sequence));
  private long nextSequence;
  private @Nullable Segment current;
  private @Nullable Segment unopened;

  SegmentMerger(SegmentScanner segments, long firstSequence) throws IOException {
    this.segments = segments;
    this.nextSequence = firstSequence;
    this.unopened = segments.next();
  }

  /** The segment that stands at the next record, or null at the end. */
  @Nullable Segment next() throws IOException {
    Segment record = earliest();
    // Past the first record that the cut took, what remains would be some threads' calls only.
    if (record == null || (unopened == null && isCutShort() && record.sequence != nextSequence)) {
      waiting.clear();
      current = null;
      return null;
    }
    nextSequence = record.sequence + 1;
    return record;
  }

  boolean isCutShort() {
    return segments.isCutShort();
  }

  private @Nullable Segment earliest() throws IOException {
    if (current != null && current.advance()) {
      if (precedes(current, waiting.peek()) && precedes(current, unopened)) {
        return current;
      }
      waiting.add(current);
    }
    while (unopened != null && (waiting.isEmpty() || !precedes(waiting.peek(), unopened))) {
      if (unopened.advance()) {
        waiting.add(unopened);
      }
      unopened = segments.next();
    }
    current = waiting.poll();
    return current;
  }

  private static boolean precedes(Segment segment, @Nullable Segment other) {
    return other == null || segment.sequence < other.sequence;
  }
}
