package io.arenasim.report.findings;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.causes.Diagnosis;
import io.arenasim.experiments.results.RunDetails;
import io.arenasim.experiments.results.Summary;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;

/**
 * A run's diagnosis as the terminal and the report give it, with what to try.
 *
 * @param notes what follows the summary's {@code main_cause}: the other causes, and the trend
 * @param remedies the most promising first
 */
public record Finding(String headline, List<String> notes, List<Remedy> remedies) {
  private static final double NOTABLE_WAIT_SHARE = 0.1;

  public static Finding of(RunFolder run) {
    Diagnosis stored = run.details().diagnosis();
    Diagnosis diagnosis = stored == null ? FormerDiagnosis.of(run) : stored;
    boolean isContended = waitShare(run) > NOTABLE_WAIT_SHARE;
    List<String> notes = new ArrayList<>();
    if (stored != null) {
      stored.reasons().stream().skip(1).forEach(reason -> notes.add(also(reason)));
      notes.add(trend(stored));
    }
    if (isContended && diagnosis.cause().isWaste()) {
      notes.add(waiting(run) + ".");
    }
    Remedies remedies = new Remedies(run, diagnosis);
    return new Finding(
        headline(run, diagnosis, isContended),
        notes,
        isContended && !diagnosis.cause().isWaste()
            ? remedies.forContention()
            : remedies.forMemory());
  }

  private static String also(Diagnosis.Reason reason) {
    return "Also (" + reason.cause() + "): " + reason.text() + ".";
  }

  private static String trend(Diagnosis diagnosis) {
    if (!diagnosis.rssStillRises()) {
      return "RSS has levelled off by the end.";
    }
    boolean isLeakUntold = diagnosis.liveStillGrows() && diagnosis.cause() != Cause.LIVE;
    return "RSS has not levelled off by the end, so a longer run would hold more."
        + (isLeakUntold ? " Live memory still grows too, which suggests a leak." : "");
  }

  private static String headline(RunFolder run, Diagnosis diagnosis, boolean isContended) {
    Summary summary = run.summary();
    String peakRss = formatBytes(summary.peakRssBytes());
    if (summary.outcome().equals("oom-killed")) {
      return "The process was killed at " + peakRss + " of RSS, its memory limit";
    }
    if (!summary.outcome().equals("completed")) {
      String how = summary.outcome().equals("aborted") ? "was aborted by glibc" : "crashed";
      return "The process " + how + ": " + summary.diagnosis();
    }
    if (isContended && !diagnosis.cause().isWaste()) {
      return waiting(run);
    }
    String bytes =
        formatBytes(
            diagnosis.reasons().stream().findFirst().map(Diagnosis.Reason::bytes).orElse(0L));
    return switch (diagnosis.cause()) {
      case HUGE_PAGES -> "Huge pages add " + bytes + " that the program never wrote";
      case ALIGNMENT -> bytes + " of freed aligned blocks cannot be used again";
      case PINNED_BY_CACHES -> "A few cached chunks keep " + bytes + " from the kernel";
      case MMAP_THRESHOLD -> "A high mmap threshold keeps " + bytes + " of freed memory";
      case EXITED_THREAD -> "Threads that are gone have left " + bytes + " in their arenas";
      case ARENAS -> "Arenas that each keep their own peak add " + bytes;
      case PINNED_BY_BLOCKS -> "Live blocks pin " + bytes + " of free memory";
      case TOP -> bytes + " at the top of the heaps are never trimmed";
      case NOT_MALLOC -> "Most of the memory, " + bytes + ", is not malloc's";
      case LIVE ->
          diagnosis.liveStillGrows()
              ? "Live memory keeps growing: RSS reaches " + peakRss
              : "Little memory is wasted: RSS peaks at " + peakRss;
    };
  }

  private static String waiting(RunFolder run) {
    long percent = Math.round(100 * waitShare(run));
    return "Threads spend " + percent + "% of their time waiting for arena locks";
  }

  /** Of the time of the threads that took any lock. */
  private static double waitShare(RunFolder run) {
    int lockers = 0;
    for (RunDetails.OfThread thread : run.details().threads()) {
      lockers += thread.locks().totals().acquisitions() > 0 ? 1 : 0;
    }
    double threadNs = (double) lockers * (double) run.summary().virtualNs();
    return (double) run.summary().locks().waitNs() / Math.max(1, threadNs);
  }
}
