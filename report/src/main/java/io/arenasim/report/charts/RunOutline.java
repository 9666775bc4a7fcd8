package io.arenasim.report.charts;

import io.arenasim.experiments.results.ProcessState;
import io.arenasim.experiments.results.Summary;
import io.arenasim.report.folders.RunFolder;
import java.util.Map;

/** What every kind of report shows of a run. */
record RunOutline(
    String folder,
    Map<String, String> settings,
    Summary figures,
    String outcome,
    String cause,
    ProcessState peak,
    ProcessState end,
    Map<String, long[]> memory) {

  /** With memory over time in about this many points. */
  static RunOutline of(RunFolder run, int points) {
    MemorySeries memory = new MemorySeries(run.endNs(), points);
    run.readMetrics(memory);
    return of(run, memory);
  }

  static RunOutline of(RunFolder run, MemorySeries memory) {
    return new RunOutline(
        run.path().toString(),
        run.settings().values(),
        run.summary(),
        run.summary().outcome(),
        run.summary().mainCause(),
        run.details().peak(),
        run.details().end(),
        memory.columns());
  }
}
