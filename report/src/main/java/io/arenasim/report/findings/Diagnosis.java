package io.arenasim.report.findings;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.experiments.results.RunDetails;
import io.arenasim.experiments.results.Summary;
import io.arenasim.report.folders.RunFolder;
import java.util.List;

/** The finding that leads a run's report: what is wrong, if anything, and what to try. */
public final class Diagnosis {
  private static final long NOTABLE_WASTE_BYTES = 1 << 20;
  private static final double NOTABLE_WASTE_SHARE = 0.2;
  private static final double NOTABLE_WAIT_SHARE = 0.1;

  /** As the page gets it. */
  public record Finding(String headline, List<Remedies.Remedy> remedies) {}

  private final RunFolder run;
  private final Summary summary;

  public Diagnosis(RunFolder run) {
    this.run = run;
    this.summary = run.summary();
  }

  public Finding finding() {
    return new Finding(headline(), remedies());
  }

  /** The most promising first. */
  List<Remedies.Remedy> remedies() {
    if (!run.settings().get("allocator").equals(AllocatorKind.PTMALLOC2.toString())) {
      return List.of();
    }
    Remedies remedies = new Remedies(run);
    if (wastes(summary.peakRssBytes(), summary.peakLiveBytes())) {
      return remedies.forPeak();
    }
    if (wastes(summary.finalRssBytes(), summary.finalLiveBytes())) {
      return remedies.forEnd();
    }
    return isContended() ? remedies.forContention() : List.of();
  }

  String headline() {
    String peakRss = formatBytes(summary.peakRssBytes());
    String peakLive = formatBytes(summary.peakLiveBytes());
    if (summary.outcome().equals("oom-killed")) {
      return "The process was killed at " + peakRss + " of RSS, its memory limit";
    }
    if (!summary.outcome().equals("completed")) {
      String how = summary.outcome().equals("aborted") ? "was aborted by glibc" : "crashed";
      return "The process " + how + ": " + summary.diagnosis();
    }
    if (wastes(summary.peakRssBytes(), summary.peakLiveBytes())) {
      return "RSS reaches " + peakRss + ", though at most " + peakLive + " is ever live";
    }
    if (wastes(summary.finalRssBytes(), summary.finalLiveBytes())) {
      String finalRss = formatBytes(summary.finalRssBytes());
      String finalLive = formatBytes(summary.finalLiveBytes());
      return "RSS stays at " + finalRss + " after live memory has fallen to " + finalLive;
    }
    if (isContended()) {
      long percent = Math.round(100 * waitShare());
      return "Threads spend " + percent + "% of their time waiting for arena locks";
    }
    return "Little memory is wasted: RSS peaks at " + peakRss + " for " + peakLive + " live";
  }

  private static boolean wastes(long rssBytes, long liveBytes) {
    long wasteBytes = rssBytes - liveBytes;
    return wasteBytes > NOTABLE_WASTE_BYTES
        && (double) wasteBytes > NOTABLE_WASTE_SHARE * (double) rssBytes;
  }

  private boolean isContended() {
    return waitShare() > NOTABLE_WAIT_SHARE;
  }

  /** Of the time of the threads that took any lock. */
  private double waitShare() {
    int lockers = 0;
    for (RunDetails.OfThread thread : run.details().threads()) {
      lockers += thread.locks().totals().acquisitions() > 0 ? 1 : 0;
    }
    double threadNs = (double) lockers * (double) summary.virtualNs();
    return (double) summary.locks().waitNs() / Math.max(1, threadNs);
  }
}
