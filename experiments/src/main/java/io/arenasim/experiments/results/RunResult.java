package io.arenasim.experiments.results;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.layout.HeapMap;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.kernel.Death;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.threads.ThreadStats;
import io.arenasim.traces.TraceReader;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a run found.
 *
 * @param peak the snapshot with the highest RSS; the true peak may lie between two snapshots
 * @param arenaLocks by arena
 * @param neverFreed most bytes first
 * @param sharedLineBlocks live blocks that share a cache line with another thread's
 * @param peakMaps each arena's heaps, when RSS was within 5% of {@code peak}; empty with no folder
 * @param recordedRss the real process's, if the workload is a recording
 */
public record RunResult(
    long virtualNs,
    long peakLiveBytes,
    Snapshot peak,
    Snapshot end,
    List<LockCounters.Report> arenaLocks,
    List<ThreadStats.Report> threads,
    List<HeldBlocks.Group> neverFreed,
    long sharedLineBlocks,
    List<HeapMap[]> peakMaps,
    List<HeapMap[]> endMaps,
    List<TraceReader.RssSample> recordedRss,
    List<String> warnings) {

  private static final long FORMAT = 1;

  /**
   * The flat object of {@code summary.json}: longs and strings, a pure function of the experiment.
   */
  public Map<String, Object> summary() {
    LockCounters.Totals locks = locks();
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("format", FORMAT);
    summary.put("calls", end.calls());
    summary.put(
        "digest",
        HexFormat.of().toHexDigits(threads.stream().mapToLong(ThreadStats.Report::digest).sum()));
    summary.put("virtual_ns", virtualNs);
    summary.put("arenas", (long) end.census().arenas());
    summary.put("lock_acquisitions", locks.acquisitions());
    summary.put("lock_contended", locks.contended());
    summary.put("lock_wait_ns", locks.waitNs());
    summary.put("lock_hold_ns", locks.holdNs());
    summary.put("arena_switches", end.census().moves());
    summary.put("peak_live_bytes", peakLiveBytes);
    summary.put("final_live_bytes", end.liveBytes());
    summary.put("peak_rss_bytes", end.usage().peakRssBytes());
    summary.put("final_rss_bytes", end.rssBytes());
    end.split().fields().forEach((key, bytes) -> summary.put("final_" + key, bytes));
    summary.put("recorded_peak_rss_bytes", recordedPeakRssBytes());
    summary.put("system_calls", end.systemCalls());
    summary.put("page_faults", end.usage().pageFaults());
    summary.put("steps", end.arenas().stream().mapToLong(ArenaActor.Sample::steps).sum());
    summary.put("failed_calls", threads.stream().mapToLong(ThreadStats.Report::failedCalls).sum());
    summary.put("shared_line_blocks", sharedLineBlocks);
    summary.put("outcome", end.usage().outcome());
    Death death = end.usage().death();
    summary.put("diagnosis", death == null ? "" : death.detail());
    summary.put("main_cause", MainCause.of(this));
    return summary;
  }

  public LockCounters.Totals locks() {
    return arenaLocks.stream()
        .map(LockCounters.Report::totals)
        .reduce(LockCounters.Totals.ZERO, LockCounters.Totals::plus);
  }

  /** Zero unless the workload is a recording. */
  public long recordedPeakRssBytes() {
    return recordedRss.stream().mapToLong(TraceReader.RssSample::rssBytes).max().orElse(0);
  }
}
