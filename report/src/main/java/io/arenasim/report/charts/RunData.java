package io.arenasim.report.charts;

import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.results.RunDetails;
import io.arenasim.io.Texts;
import io.arenasim.report.findings.Finding;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the page needs for one run, at a size that does not grow with the run's length. */
public record RunData(
    @Stored.Inline RunOutline outline,
    String kind,
    int threads,
    String digest,
    String conf,
    Finding finding,
    List<long[]> recorded,
    List<ArenaCreations.Creation> births,
    LockHeat.Grid heat,
    List<LockUse.ArenaLock> locks,
    LockUse.ByThread use,
    HeapPages heaps,
    Map<String, Long> served,
    Map<String, Long> systemCalls,
    List<RunDetails.NeverFreed> neverFreed,
    SiteCharts sites,
    String topSite) {

  private static final int MEMORY_POINTS = 600;
  private static final int MAX_RECORDED_POINTS = 1000;
  private static final int MAX_LEAK_GROUPS = 200;
  private static final int MAX_CONF_CHARS = 50_000;

  public static RunData of(RunFolder run) {
    RunDetails details = run.details();
    int arenas = details.arenas().size();
    MemorySeries memory = new MemorySeries(run.endNs(), MEMORY_POINTS);
    LockHeat heat = new LockHeat(arenas, run.endNs());
    ArenaCreations creations = new ArenaCreations(arenas);
    run.readMetrics(memory.andThen(heat).andThen(creations));
    return new RunData(
        RunOutline.of(run, memory),
        "run",
        details.threads().size(),
        run.summary().digest(),
        Texts.clip(run.settings().text(), MAX_CONF_CHARS),
        Finding.of(run),
        recordedRss(details.recordedRss()),
        creations.list(),
        heat.grid(),
        LockUse.byArena(details.arenas()),
        LockUse.byThread(details.threads(), arenas),
        HeapPages.of(details.arenas()),
        details.served(),
        details.systemCalls(),
        details.neverFreed().stream().limit(MAX_LEAK_GROUPS).toList(),
        SiteCharts.of(details),
        run.summary().topSite());
  }

  private static List<long[]> recordedRss(List<RunDetails.RecordedRss> samples) {
    List<long[]> points = new ArrayList<>();
    int stride = (int) Buckets.of(samples.size(), MAX_RECORDED_POINTS).width();
    for (int i = 0; i < samples.size(); i += stride) {
      points.add(
          new long[] {
            samples.get(i).atNs(), samples.get(i).rssBytes() + samples.get(i).fileBytes()
          });
    }
    return points;
  }
}
