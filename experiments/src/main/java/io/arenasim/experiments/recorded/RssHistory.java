package io.arenasim.experiments.recorded;

import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.kernel.Footprint;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** One process's simulated memory over its life, on the clock that its whole family shares. */
final class RssHistory implements RunWatcher {
  /** What the process held, and how much of that it shared. */
  record Level(long rssBytes, long sharedBytes) {
    static final Level NOTHING = new Level(0, 0);
  }

  private final Relative member;

  /** Each level holds from the time before it up to its own. */
  private final NavigableMap<Long, Level> levels = new TreeMap<>();

  private long bornNs;
  private long peakBytes;

  RssHistory(Relative member) {
    this.member = member;
  }

  @Override
  public void onSnapshot(Snapshot now) {
    Footprint.Totals process = now.usage().process();
    long zeroNs = member.process().startedNs();
    if (zeroNs + process.forkedAtNs() != bornNs) {
      bornNs = zeroNs + process.forkedAtNs();
      levels.clear();
      peakBytes = 0;
    }
    // A new peak lay somewhere since the last snapshot, which itself may have missed it.
    boolean hasNewPeak = process.peakRssBytes() > peakBytes;
    peakBytes = process.peakRssBytes();
    long rssBytes = hasNewPeak ? peakBytes : process.rssBytes();
    levels.put(zeroNs + now.atNs(), new Level(rssBytes, process.sharedBytes()));
  }

  Relative member() {
    return member;
  }

  Set<Long> timesNs() {
    return levels.keySet();
  }

  Level at(long timeNs) {
    Map.Entry<Long, Level> next = levels.ceilingEntry(timeNs);
    return next == null || timeNs < bornNs ? Level.NOTHING : next.getValue();
  }
}
