package io.arenasim.experiments.results;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.layout.HeapMap;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.Trap;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.threads.ThreadStats;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The contents of {@code details.json}: what a run found beyond its flat summary. */
final class Details {
  private static final int FORMAT = 1;

  private Details() {}

  static Map<String, Object> of(RunResult result) {
    Map<String, Object> details = Json.object("format", FORMAT);
    details.put("peak", fieldsOf(result.peak()));
    details.put("end", fieldsOf(result.end()));
    details.put("served", served(result.threads()));
    details.put("system_calls", systemCalls(result.end().usage()));
    details.put("kernel_lock_wait_ns", result.end().usage().lockWaitNs());
    details.put(
        "arenas",
        IntStream.range(0, result.arenaLocks().size())
            .mapToObj(arena -> arena(result, arena))
            .toList());
    details.put("threads", result.threads().stream().map(Details::thread).toList());
    details.put("never_freed", result.neverFreed().stream().map(Details::group).toList());
    details.put(
        "recorded_rss",
        result.recordedRss().stream()
            .map(sample -> Json.object("t_ns", sample.timeNs(), "rss_bytes", sample.rssBytes()))
            .toList());
    return details;
  }

  static Map<String, Object> fieldsOf(Snapshot snapshot) {
    Map<String, Object> fields = Json.object("t_ns", snapshot.atNs());
    fields.put("calls", snapshot.calls());
    fields.put("arenas", snapshot.census().arenas());
    fields.put("live_bytes", snapshot.liveBytes());
    fields.put("rss_bytes", snapshot.rssBytes());
    fields.putAll(snapshot.split().fields());
    long thresholdBytes = snapshot.census().parameters().mmapThresholdBytes();
    fields.put("mmap_threshold_bytes", thresholdBytes < 0 ? Long.MAX_VALUE : thresholdBytes);
    fields.put("system_calls", snapshot.systemCalls());
    fields.put("page_faults", snapshot.usage().pageFaults());
    return fields;
  }

  static Map<String, Object> fieldsOf(LockCounters.Totals lock) {
    return Json.object(
        "acquisitions",
        lock.acquisitions(),
        "contended",
        lock.contended(),
        "wait_ns",
        lock.waitNs(),
        "hold_ns",
        lock.holdNs());
  }

  private static Map<String, Object> fieldsOf(LockCounters.Report lock) {
    Map<String, Object> fields = fieldsOf(lock.totals());
    fields.put("wait_percentiles_ns", fieldsOf(lock.waits()));
    fields.put("hold_percentiles_ns", fieldsOf(lock.holds()));
    return fields;
  }

  private static Map<String, Object> fieldsOf(LockCounters.Percentiles times) {
    return Json.object(
        "p50",
        times.p50Ns(),
        "p90",
        times.p90Ns(),
        "p99",
        times.p99Ns(),
        "p999",
        times.p999Ns(),
        "max",
        times.maxNs());
  }

  private static Map<String, Object> served(List<ThreadStats.Report> threads) {
    Map<String, Object> served = new LinkedHashMap<>();
    for (Route source : Route.stepsOf(Route.SOURCES)) {
      served.put(
          source.toString(),
          threads.stream().mapToLong(thread -> thread.served()[source.ordinal()]).sum());
    }
    return served;
  }

  private static Map<String, Object> systemCalls(Kernel.Usage usage) {
    Map<String, Object> counts = new LinkedHashMap<>();
    for (Trap.Name name : Trap.Name.values()) {
      counts.put(name.toString(), usage.systemCalls()[name.ordinal()]);
    }
    return counts;
  }

  private static Map<String, Object> arena(RunResult result, int arena) {
    Map<String, Object> fields = Json.object("arena", arena);
    fields.putAll(fieldsOf(result.arenaLocks().get(arena)));
    fields.put("heaps_at_peak", heaps(result.peakMaps(), arena));
    fields.put("heaps_at_end", heaps(result.endMaps(), arena));
    return fields;
  }

  private static List<Map<String, Object>> heaps(List<HeapMap[]> maps, int arena) {
    return Stream.of(arena < maps.size() ? maps.get(arena) : new HeapMap[0])
        .map(
            map ->
                Json.object(
                    "bytes",
                    map.bytes(),
                    "cell_bytes",
                    map.cellBytes(),
                    "in_use_bytes",
                    map.inUseBytes(),
                    "free_resident_bytes",
                    map.freeResidentBytes()))
        .toList();
  }

  private static Map<String, Object> thread(ThreadStats.Report thread) {
    Map<String, Object> fields = Json.object("thread", thread.thread(), "calls", thread.calls());
    fields.putAll(fieldsOf(thread.locks()));
    fields.put("arenas", Stream.of(thread.arenas()).map(Details::use).toList());
    fields.put(
        "waited_for",
        Stream.of(thread.waitedFor())
            .map(
                wait ->
                    Json.object(
                        "thread", wait.holder(), "waits", wait.waits(), "wait_ns", wait.waitNs()))
            .toList());
    return fields;
  }

  private static Map<String, Object> use(ThreadStats.ArenaUse use) {
    return Json.object(
        "arena",
        use.arena(),
        "acquisitions",
        use.acquisitions(),
        "contended",
        use.contended(),
        "wait_ns",
        use.waitNs());
  }

  private static Map<String, Object> group(HeldBlocks.Group group) {
    return Json.object(
        "thread",
        group.thread(),
        "min_bytes",
        group.minBytes(),
        "max_bytes",
        group.maxBytes(),
        "blocks",
        group.blocks(),
        "bytes",
        group.bytes());
  }
}
