package io.arenasim.experiments.results;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.causes.MemoryAccount;
import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.sites.TopSite;
import io.arenasim.kernel.Death;
import io.arenasim.kernel.Footprint;
import io.arenasim.threads.ThreadStats;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
    String mainCause,
    @Nullable Cause cause,
    @Stored.Added String causes,
    @Stored.Added long typicalRssBytes,
    @Stored.Added long peakNeededBytes,
    @Stored.Added long typicalNeededBytes,
    @Stored.Added boolean rssLevelledOff,
    @Stored.Added long mallocNs,
    @Stored.Added String ownMallopt,
    @Stored.Added String topSite,
    @Stored.Added String unchecked,
    @Stored.Added long futexSleeps,
    @Stored.Added long lockTriesFailed,
    @Stored.Added long timeErrorPercent) {

  private static final long FORMAT = 1;

  static Summary of(RunResult result) {
    Snapshot end = result.end();
    MemoryAccount memory = result.memory();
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
        memory.sentence(),
        memory.diagnosis().cause(),
        memory.diagnosis().reasons().stream()
            .map(reason -> reason.cause().toString())
            .collect(Collectors.joining(" ")),
        memory.typicalRssBytes(),
        memory.peakNeededBytes(),
        memory.typicalNeededBytes(),
        !memory.diagnosis().rssStillRises(),
        result.threads().stream().mapToLong(ThreadStats.Report::mallocNs).sum(),
        malloptsOf(result).toString(),
        TopSite.sentence(result.sites()),
        result.unchecked(),
        end.refusals().sleeps(),
        end.refusals().failedTries(),
        result.error().timePercent());
  }

  /** What the program set through mallopt. */
  public Tunables ownSettings() {
    return Tunables.parse(ownMallopt);
  }

  private static Tunables malloptsOf(RunResult result) {
    Map<Tunable, Long> values = new EnumMap<>(Tunable.class);
    for (ThreadStats.Report thread : result.threads()) {
      for (ThreadStats.MalloptValue call : thread.mallopts()) {
        values.put(call.parameter().tunable, (long) call.value());
      }
    }
    return new Tunables(values);
  }
}
