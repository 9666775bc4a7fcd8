package io.arenasim.report.findings;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.experiments.results.Json;
import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The finding that leads a run's report: what is wrong, if anything, and what to try. */
public final class Diagnosis {
  private static final long NOTABLE_WASTE_BYTES = 1 << 20;
  private static final double NOTABLE_WASTE_SHARE = 0.2;
  private static final double NOTABLE_WAIT_SHARE = 0.1;

  private final RunFolder run;
  private final Fields summary;

  public Diagnosis(RunFolder run) {
    this.run = run;
    this.summary = run.summary();
  }

  public Map<String, Object> toJson() {
    List<Map<String, Object>> remedies = new ArrayList<>();
    for (Remedies.Remedy remedy : remedies()) {
      remedies.add(
          Json.object("key", remedy.key(), "value", remedy.value(), "reason", remedy.reason()));
    }
    return Json.object("headline", headline(), "remedies", remedies);
  }

  /** The most promising first. */
  List<Remedies.Remedy> remedies() {
    if (!run.settings().get("allocator").equals(AllocatorKind.PTMALLOC2.toString())) {
      return List.of();
    }
    Remedies remedies = new Remedies(run);
    if (wastesAt("peak")) {
      return remedies.forPeak();
    }
    if (wastesAt("final")) {
      return remedies.forEnd();
    }
    return isContended() ? remedies.forContention() : List.of();
  }

  String headline() {
    String peakRss = formatBytes(summary.count("peak_rss_bytes"));
    String peakLive = formatBytes(summary.count("peak_live_bytes"));
    if (summary.text("outcome").equals("oom-killed")) {
      return "The process was killed at " + peakRss + " of RSS, its memory limit";
    }
    if (!summary.text("outcome").equals("completed")) {
      String how = summary.text("outcome").equals("aborted") ? "was aborted by glibc" : "crashed";
      return "The process " + how + ": " + summary.text("diagnosis");
    }
    if (wastesAt("peak")) {
      return "RSS reaches " + peakRss + ", though at most " + peakLive + " is ever live";
    }
    if (wastesAt("final")) {
      String finalRss = formatBytes(summary.count("final_rss_bytes"));
      String finalLive = formatBytes(summary.count("final_live_bytes"));
      return "RSS stays at " + finalRss + " after live memory has fallen to " + finalLive;
    }
    if (isContended()) {
      long percent = Math.round(100 * waitShare());
      return "Threads spend " + percent + "% of their time waiting for arena locks";
    }
    return "Little memory is wasted: RSS peaks at " + peakRss + " for " + peakLive + " live";
  }

  private boolean wastesAt(String moment) {
    long rssBytes = summary.count(moment + "_rss_bytes");
    long wasteBytes = rssBytes - summary.number(moment + "_live_bytes");
    return wasteBytes > NOTABLE_WASTE_BYTES
        && (double) wasteBytes > NOTABLE_WASTE_SHARE * (double) rssBytes;
  }

  private boolean isContended() {
    return waitShare() > NOTABLE_WAIT_SHARE;
  }

  /** Of the time of the threads that took any lock. */
  private double waitShare() {
    int lockers = 0;
    for (Fields thread : run.details().objects("threads")) {
      lockers += thread.count("acquisitions") > 0 ? 1 : 0;
    }
    double threadNs = (double) lockers * (double) summary.count("virtual_ns");
    return (double) summary.count("lock_wait_ns") / Math.max(1, threadNs);
  }
}
