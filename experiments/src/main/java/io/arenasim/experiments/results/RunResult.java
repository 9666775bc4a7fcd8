package io.arenasim.experiments.results;

import io.arenasim.arenas.layout.HeapMap;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.causes.MemoryAccount;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.sites.SiteTable;
import io.arenasim.machine.MeasuredError;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.threads.ThreadStats;
import io.arenasim.workloads.RecordedMemory;
import java.util.List;

/**
 * What a run found.
 *
 * @param peak the snapshot with the highest RSS; the true peak may lie between two snapshots
 * @param arenaLocks by arena
 * @param neverFreed most bytes first
 * @param sharedLineBlocks live blocks that share a cache line with another thread's
 * @param peakMaps each arena's heaps, when RSS was within 5% of {@code peak}; empty with no folder
 * @param recorded the real process's memory, if the workload is a recording
 * @param unchecked why no real build vouches for this glibc on this machine; empty if one does
 * @param error that of the machine profile, and so of the times here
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
    RecordedMemory recorded,
    List<String> warnings,
    MemoryAccount memory,
    SiteTable sites,
    String unchecked,
    MeasuredError error) {

  public Summary summary() {
    return Summary.of(this);
  }

  public LockCounters.Totals locks() {
    return arenaLocks.stream()
        .map(LockCounters.Report::totals)
        .reduce(LockCounters.Totals.ZERO, LockCounters.Totals::plus);
  }
}
