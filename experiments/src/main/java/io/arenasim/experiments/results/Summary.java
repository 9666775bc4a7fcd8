package io.arenasim.experiments.results;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.kernel.Death;
import io.arenasim.kernel.Footprint;
import io.arenasim.threads.ThreadStats;
import java.util.HexFormat;

/**
 * {@code summary.json}: a flat object, and a pure function of the experiment. docs/results.md
 * explains each key.
 */
public record Summary(
    @Stored.Format(FORMAT) long format,
    long calls,
    String digest,
    @Stored.Count long virtualNs,
    long arenas,
    @Stored.Inline("lock_") LockCounters.Totals locks,
    long arenaSwitches,
    long peakLiveBytes,
    long finalLiveBytes,
    @Stored.Count long peakRssBytes,
    @Stored.Count long finalRssBytes,
    @Stored.Inline("final_rss_") RssParts finalRss,
    @Stored.Added long peakProcessRssBytes,
    @Stored.Added long notMallocAtPeakBytes,
    @Stored.Added long finalProcessRssBytes,
    @Stored.Added long forkedAtNs,
    long recordedPeakRssBytes,
    @Stored.Added long recordedPeakProcessRssBytes,
    @Stored.Added long recordedFinalProcessRssBytes,
    long systemCalls,
    long pageFaults,
    long steps,
    long failedCalls,
    long sharedLineBlocks,
    String outcome,
    String diagnosis,
    String mainCause) {

  private static final long FORMAT = 1;

  static Summary of(RunResult result) {
    Snapshot end = result.end();
    Death death = end.usage().death();
    Footprint.Totals process = end.usage().process();
    long digest = result.threads().stream().mapToLong(ThreadStats.Report::digest).sum();
    return new Summary(
        FORMAT,
        end.calls(),
        HexFormat.of().toHexDigits(digest),
        result.virtualNs(),
        end.census().arenas(),
        result.locks(),
        end.census().moves(),
        result.peakLiveBytes(),
        end.liveBytes(),
        end.usage().peakRssBytes(),
        end.rssBytes(),
        RssParts.of(end.split()),
        process.peakRssBytes(),
        process.outsideAtPeakBytes(),
        process.rssBytes(),
        process.forkedAtNs(),
        result.recorded().peakAnonymousBytes(),
        result.recorded().peakProcessBytes(),
        result.recorded().finalProcessBytes(),
        end.systemCalls(),
        end.usage().pageFaults(),
        end.arenas().stream().mapToLong(ArenaActor.Sample::steps).sum(),
        result.threads().stream().mapToLong(ThreadStats.Report::failedCalls).sum(),
        result.sharedLineBlocks(),
        end.usage().outcome(),
        death == null ? "" : death.detail(),
        MainCause.of(result));
  }
}
