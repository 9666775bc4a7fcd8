package io.arenasim.experiments.causes;

import static io.arenasim.io.Quantities.formatBytes;
import static io.arenasim.io.Quantities.formatNs;

import io.arenasim.experiments.results.ProcessState;
import io.arenasim.kernel.Kernel;

/**
 * Words a diagnosis for the summary. The two peaks are exact, and need not fall together or on a
 * sample; any pair of figures that is given as "RSS for live" is of one instant.
 *
 * @param neededBytes the peak that no allocator could have avoided
 */
record CauseSentence(
    Diagnosis diagnosis, Kernel.Usage usage, long peakLiveBytes, long neededBytes) {

  /** {@code sharePercent} is how much of the run a lasting state takes. */
  String text(long sharePercent) {
    String because = diagnosis.reasons().get(0).text();
    if (diagnosis.cause() == Cause.NOT_MALLOC) {
      return "The process's RSS peaks at "
          + formatBytes(usage.process().peakRssBytes())
          + ", mainly because "
          + because
          + ". No malloc setting reaches those.";
    }
    if (diagnosis.cause() == Cause.LIVE && diagnosis.moment() == Diagnosis.When.PEAK) {
      return peaks() + ". " + (peakWastes() ? unseenPeak() : littleWaste());
    }
    ProcessState state = diagnosis.state();
    String when =
        switch (diagnosis.moment()) {
          case PEAK -> "At " + formatNs(state.atNs()) + ", RSS is ";
          case LASTING -> "For " + sharePercent + "% of the run, RSS is about ";
          case END -> "At the end, RSS is ";
        };
    return peaks()
        + ". "
        + when
        + formatBytes(state.rssBytes())
        + " for "
        + formatBytes(state.liveBytes())
        + " live, mainly because "
        + because
        + ".";
  }

  private String peaks() {
    String rss = formatBytes(usage.peakRssBytes());
    String live = formatBytes(peakLiveBytes);
    if (Waste.isNotable(peakLiveBytes - neededBytes, peakLiveBytes)) {
      String share = 4 * neededBytes < peakLiveBytes ? "little" : "only part";
      return "RSS peaks at "
          + rss
          + ", and the program writes "
          + share
          + " of the "
          + live
          + " that it allocates";
    }
    return peakWastes()
        ? "RSS peaks at " + rss + ", though at most " + live + " is ever live"
        : "The program needs its peak: RSS reaches " + rss + " with " + live + " live";
  }

  private String littleWaste() {
    String growth =
        diagnosis.liveStillGrows()
            ? "and that still grows at the end, which suggests a leak."
            : "and that does not keep growing.";
    return "malloc holds little beyond what the program asked for, " + growth;
  }

  private static String unseenPeak() {
    return "That peak was too brief for any sample to show its cause; try a shorter --interval.";
  }

  private boolean peakWastes() {
    return Waste.isNotable(usage.peakRssBytes() - neededBytes, usage.peakRssBytes());
  }
}
