package io.arenasim.report.findings;

import io.arenasim.arenas.survey.HeapGrowth;
import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.causes.Diagnosis;
import io.arenasim.experiments.causes.Waste;
import io.arenasim.experiments.results.ProcessState;
import io.arenasim.experiments.results.RssParts;
import io.arenasim.experiments.results.Summary;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Release 0.1.0 stored no diagnosis. This is what the parts of RSS alone can tell of its runs. */
final class FormerDiagnosis {
  private FormerDiagnosis() {}

  static Diagnosis of(RunFolder run) {
    Summary summary = run.summary();
    boolean peakWastes =
        Waste.isNotable(summary.peakRssBytes() - summary.peakLiveBytes(), summary.peakRssBytes());
    ProcessState state = peakWastes ? run.details().peak() : run.details().end();
    RssParts parts = state.parts();
    List<Diagnosis.Reason> reasons = new ArrayList<>();
    if (peakWastes && state.arenas() > 2) {
      reasons.add(reason(Cause.ARENAS, parts.freeBytes()));
    }
    if (state.mmapThresholdBytes() > HeapGrowth.LARGE_BYTES) {
      reasons.add(reason(Cause.MMAP_THRESHOLD, parts.topBytes()));
    }
    reasons.add(reason(Cause.PINNED_BY_BLOCKS, parts.freeBytes()));
    reasons.add(reason(Cause.TOP, parts.topBytes()));
    reasons.add(reason(Cause.PINNED_BY_CACHES, parts.tcacheBytes() + parts.fastbinsBytes()));
    reasons.removeIf(reason -> !Waste.isNotable(reason.bytes(), state.rssBytes()));
    reasons.sort(Comparator.comparingLong(reason -> -reason.bytes()));
    return new Diagnosis(
        peakWastes ? Diagnosis.When.PEAK : Diagnosis.When.END, state, reasons, false, false);
  }

  private static Diagnosis.Reason reason(Cause cause, long bytes) {
    return new Diagnosis.Reason(cause, bytes, "");
  }
}
