package io.arenasim.report.charts;

import io.arenasim.report.findings.Diagnosis;
import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the page needs for one run, at a size that does not grow with the run's length. */
public final class RunData {
  private static final int MEMORY_POINTS = 600;
  private static final int MAX_RECORDED_POINTS = 1000;
  private static final int MAX_LEAK_GROUPS = 200;
  private static final int MAX_CONF_CHARS = 50_000;

  private RunData() {}

  public static Map<String, Object> of(RunFolder run) {
    Fields details = run.details();
    List<Fields> arenas = details.objects("arenas");
    List<Fields> threads = details.objects("threads");
    MemorySeries memory = new MemorySeries(run.endNs(), MEMORY_POINTS);
    LockHeat heat = new LockHeat(arenas.size(), run.endNs());
    ArenaCreations births = new ArenaCreations(arenas.size());
    run.readMetrics(memory, heat, births);

    Map<String, Object> data = run.outline();
    data.put("kind", "run");
    data.put("threads", threads.size());
    data.put("digest", run.summary().text("digest"));
    data.put("conf", Fields.clip(run.settings().text(), MAX_CONF_CHARS));
    data.put("finding", new Diagnosis(run).toJson());
    data.put("memory", memory.columns());
    data.put("recorded", recordedRss(details.objects("recorded_rss")));
    data.put("births", births.list());
    data.put("heat", heat.grid());
    data.put("locks", LockUse.byArena(arenas));
    data.put("use", LockUse.byThread(threads, arenas.size()));
    data.put("heaps", HeapPages.of(arenas));
    data.put("served", counts(details.object("served")));
    data.put("system_calls", counts(details.object("system_calls")));
    data.put("never_freed", neverFreed(details.objects("never_freed")));
    return data;
  }

  private static Map<String, Object> counts(Fields counts) {
    return counts.numbers(counts.keys());
  }

  private static List<long[]> recordedRss(List<Fields> samples) {
    List<long[]> points = new ArrayList<>();
    int stride = (int) Buckets.of(samples.size(), MAX_RECORDED_POINTS).width();
    for (int i = 0; i < samples.size(); i += stride) {
      points.add(new long[] {samples.get(i).number("t_ns"), samples.get(i).number("rss_bytes")});
    }
    return points;
  }

  private static List<Map<String, Object>> neverFreed(List<Fields> groups) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Fields group : groups.subList(0, Math.min(groups.size(), MAX_LEAK_GROUPS))) {
      rows.add(group.numbers(List.of("thread", "min_bytes", "max_bytes", "blocks", "bytes")));
    }
    return rows;
  }
}
