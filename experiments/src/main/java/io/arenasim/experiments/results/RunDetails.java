package io.arenasim.experiments.results;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.layout.HeapMap;
import io.arenasim.experiments.causes.Diagnosis;
import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.sites.Site;
import io.arenasim.experiments.sites.SizeClass;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.Trap;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.threads.ThreadStats;
import io.arenasim.workloads.RecordedMemory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code details.json}: what a run found beyond its flat summary.
 *
 * @param served allocations by where their chunk came from
 * @param systemCalls by name
 */
public record RunDetails(
    @Stored.Format(FORMAT) long format,
    ProcessState peak,
    ProcessState end,
    Map<String, Long> served,
    Map<String, Long> systemCalls,
    long kernelLockWaitNs,
    List<OfArena> arenas,
    List<OfThread> threads,
    List<NeverFreed> neverFreed,
    List<RecordedRss> recordedRss,
    @Nullable Diagnosis diagnosis,
    @Stored.Added long sitesAtNs,
    @Stored.Added List<Site> sites,
    @Stored.Added List<SizeClass> requestSizes) {

  private static final long FORMAT = 1;

  /** One arena's lock and heaps. */
  public record OfArena(
      @Stored.Count long arena,
      @Stored.Inline LockFigures lock,
      List<HeapCells> heapsAtPeak,
      List<HeapCells> heapsAtEnd) {}

  /** A heap cut into cells of equal size. */
  public record HeapCells(
      @Stored.Count long bytes,
      @Stored.Count long cellBytes,
      long[] inUseBytes,
      long[] freeResidentBytes) {
    static HeapCells of(HeapMap map) {
      return new HeapCells(map.bytes(), map.cellBytes(), map.inUseBytes(), map.freeResidentBytes());
    }
  }

  /** One thread's use of locks. */
  public record OfThread(
      @Stored.Count long thread,
      long calls,
      @Stored.Inline LockFigures locks,
      List<ArenaLockUse> arenas,
      List<Holder> waitedFor) {
    static OfThread of(ThreadStats.Report thread) {
      return new OfThread(
          thread.thread(),
          thread.calls(),
          LockFigures.of(thread.locks()),
          Stream.of(thread.arenas()).map(ArenaLockUse::of).toList(),
          Stream.of(thread.waitedFor()).map(Holder::of).toList());
    }
  }

  /** A thread's use of one arena's lock. */
  public record ArenaLockUse(
      @Stored.Count long arena, long acquisitions, long contended, long waitNs) {
    static ArenaLockUse of(ThreadStats.ArenaUse use) {
      return new ArenaLockUse(use.arena(), use.acquisitions(), use.contended(), use.waitNs());
    }
  }

  /** A thread that another had to wait for. */
  public record Holder(long thread, long waits, long waitNs) {
    static Holder of(ThreadStats.WaitedFor wait) {
      return new Holder(wait.holder(), wait.waits(), wait.waitNs());
    }
  }

  /** One thread's blocks of about one size that were live at the end. */
  public record NeverFreed(long thread, long minBytes, long maxBytes, long blocks, long bytes) {
    static NeverFreed of(HeldBlocks.Group group) {
      return new NeverFreed(
          group.thread(), group.minBytes(), group.maxBytes(), group.blocks(), group.bytes());
    }
  }

  /** The real process's anonymous RSS and its file pages at one time. */
  public record RecordedRss(
      @Stored.As("t_ns") long atNs, long rssBytes, @Stored.Added long fileBytes) {
    static RecordedRss of(RecordedMemory.Sample sample) {
      return new RecordedRss(sample.timeNs(), sample.anonymousBytes(), sample.fileBytes());
    }
  }

  static RunDetails of(RunResult result) {
    return new RunDetails(
        FORMAT,
        ProcessState.of(result.peak()),
        ProcessState.of(result.end()),
        servedBy(result.threads()),
        systemCallsIn(result.end().usage()),
        result.end().usage().lockWaitNs(),
        IntStream.range(0, result.arenaLocks().size())
            .mapToObj(arena -> arena(result, arena))
            .toList(),
        result.threads().stream().map(OfThread::of).toList(),
        result.neverFreed().stream().map(NeverFreed::of).toList(),
        result.recorded().samples().stream().map(RecordedRss::of).toList(),
        result.memory().diagnosis(),
        result.sites().atNs(),
        result.sites().listed(),
        result.sites().requestSizes());
  }

  private static Map<String, Long> servedBy(List<ThreadStats.Report> threads) {
    Map<String, Long> served = new LinkedHashMap<>();
    for (Route source : Route.stepsOf(Route.SOURCES)) {
      served.put(
          source.toString(),
          threads.stream().mapToLong(thread -> thread.served()[source.ordinal()]).sum());
    }
    return served;
  }

  private static Map<String, Long> systemCallsIn(Kernel.Usage usage) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Trap.Name name : Trap.Name.values()) {
      counts.put(name.toString(), usage.systemCalls()[name.ordinal()]);
    }
    return counts;
  }

  private static OfArena arena(RunResult result, int arena) {
    return new OfArena(
        arena,
        LockFigures.of(result.arenaLocks().get(arena)),
        heaps(result.peakMaps(), arena),
        heaps(result.endMaps(), arena));
  }

  private static List<HeapCells> heaps(List<HeapMap[]> maps, int arena) {
    return arena < maps.size() ? Stream.of(maps.get(arena)).map(HeapCells::of).toList() : List.of();
  }
}
