package io.arenasim.experiments.causes;

import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.causes.Diagnosis.When;
import io.arenasim.experiments.sampling.Snapshot;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Follows a run's samples, and finds the moment that matters. That is known only at the end, when
 * its heaps are gone, so the best candidates so far are kept. Each costs a walk of the free chunks,
 * and must therefore clearly beat the last.
 */
public final class Moments {
  private static final int HIGHER_PERCENT = 110;

  /** Once RSS has stopped rising, a smaller gain is worth a new look. */
  private static final int SETTLED_PERCENT = 101;

  private static final int WEIGHTIER_PERCENT = 130;

  /** Waste that lasts for less of the run than this is passing. */
  private static final int LASTING_PERCENT = 10;

  /** A fall in live bytes from one sample to the next by this share of RSS is no state at all. */
  private static final int FREEING_PERCENT = 1;

  /**
   * The moment to describe.
   *
   * @param sharePercent for how much of the run as much is wasted
   */
  record Chosen(When when, Moment moment, long sharePercent, boolean isWasteful) {}

  private final Function<Snapshot, Moment> look;
  private final MemoryHistory rss;
  private final MemoryHistory live;
  private final MemoryHistory needed;
  private final MemoryHistory process;
  private final WasteDurations durations = new WasteDurations();
  private final Demand demand = new Demand();
  private @Nullable Moment peak;
  private @Nullable Moment lasting;
  private long lastingWeight;
  private long lastRssBytes;
  private long lastLiveBytes;

  public Moments(long startNs, Function<Snapshot, Moment> look) {
    this.look = look;
    rss = new MemoryHistory(startNs);
    live = new MemoryHistory(startNs);
    needed = new MemoryHistory(startNs);
    process = new MemoryHistory(startNs);
  }

  public void add(Snapshot now) {
    // A program that frees everything on its way out passes through waste that nobody pays for.
    boolean isFreeing = (lastLiveBytes - now.liveBytes()) * 100 > now.rssBytes() * FREEING_PERCENT;
    if (!isFreeing) {
      durations.add(Waste.bytesAt(now), Math.max(0, now.atNs() - rss.lastNs()));
    }
    rss.add(now.atNs(), now.rssBytes());
    live.add(now.atNs(), now.liveBytes());
    process.add(now.atNs(), now.usage().process().rssBytes());
    needed.add(now.atNs(), Waste.heldBytesAt(now));
    demand.add(now);
    boolean isPeak = isNewPeak(now);
    long weight = Waste.isNotable(now) && !isFreeing ? weightOf(now) : 0;
    boolean isWeightier = weight > lastingWeight / 100 * WEIGHTIER_PERCENT;
    if (isPeak || isWeightier) {
      Moment moment = look.apply(now);
      // Of two moments at the same height, the one that lasts is the one that people see.
      peak = isPeak || isAsHighAsPeak(now) ? moment : peak;
      lasting = isWeightier ? moment : lasting;
      lastingWeight = isWeightier ? weight : lastingWeight;
    }
    lastRssBytes = now.rssBytes();
    lastLiveBytes = now.liveBytes();
  }

  /**
   * Of the peak and the lasting state, the one that wastes more. Waste at the peak is only what
   * lies beyond the program's own peak: had malloc returned the rest, RSS would have been as high.
   *
   * @param endLasts whether the process would go on from its last state, rather than exit
   */
  Chosen choose(Snapshot end, long peakLiveBytes, boolean endLasts) {
    if (end.usage().isKilled()) {
      return new Chosen(When.END, look.apply(end), 0, Waste.isNotable(end));
    }
    Moment highest = requireNonNull(peak);
    long peakBytes = highest.snapshot().rssBytes();
    long atPeakBytes = peakBytes - demand.peakBytes(peakLiveBytes);
    boolean peakWastes = Waste.isNotable(atPeakBytes, peakBytes) && !highest.surveys().isEmpty();
    if (lasting != null && sharePercent(lasting.snapshot()) >= LASTING_PERCENT) {
      long sharePercent = sharePercent(lasting.snapshot());
      long lastingBytes = Waste.bytesAt(lasting.snapshot()) * Math.min(100, 2 * sharePercent) / 100;
      // The peak comes first, and what lasts is often its remains.
      if (!peakWastes || lastingBytes > 2 * atPeakBytes) {
        return new Chosen(When.LASTING, lasting, sharePercent, true);
      }
    }
    if (!peakWastes && endLasts && Waste.isNotable(end)) {
      return new Chosen(When.END, look.apply(end), 0, true);
    }
    return new Chosen(When.PEAK, highest, 0, peakWastes);
  }

  MemoryHistory rss() {
    return rss;
  }

  MemoryHistory live() {
    return live;
  }

  /** RSS with what is not malloc's. */
  MemoryHistory process() {
    return process;
  }

  MemoryHistory needed() {
    return needed;
  }

  Demand demand() {
    return demand;
  }

  private boolean isNewPeak(Snapshot now) {
    if (peak == null) {
      return true;
    }
    int percent = now.rssBytes() <= lastRssBytes ? SETTLED_PERCENT : HIGHER_PERCENT;
    return now.rssBytes() * 100 > peak.snapshot().rssBytes() * percent;
  }

  private boolean isAsHighAsPeak(Snapshot now) {
    return peak != null && now.rssBytes() * SETTLED_PERCENT >= peak.snapshot().rssBytes() * 100;
  }

  /** Waste times how long as much has lasted, in KiB times microseconds; it saturates. */
  private long weightOf(Snapshot now) {
    long kib = Waste.bytesAt(now) >> 10;
    long us = durations.atLeastNs(Waste.bytesAt(now)) / 1000;
    long most = Long.MAX_VALUE / 2;
    return us > most / kib ? most : kib * us;
  }

  private long sharePercent(Snapshot moment) {
    long hundredthNs = Math.max(1, rss.spanNs() / 100);
    return Math.min(100, durations.atLeastNs(Waste.bytesAt(moment)) / hundredthNs);
  }
}
