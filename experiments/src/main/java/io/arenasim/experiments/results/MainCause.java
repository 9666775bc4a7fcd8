package io.arenasim.experiments.results;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.arenas.Sizes;
import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.experiments.sampling.Snapshot;

/** Says in a sentence why RSS is what it is. */
final class MainCause {
  /** Less waste than this share of RSS is not worth a remedy. */
  private static final int HARMLESS_PERCENT = 15;

  private static final long HARMLESS_BYTES = 1 << 20;
  private static final long DEFAULT_MMAP_THRESHOLD_BYTES = 128 << 10;

  private MainCause() {}

  static String of(RunResult result) {
    Snapshot moment = telling(result);
    String when = moment.atNs() == result.end().atNs() ? "At the end" : "At the peak";
    String figures =
        when
            + ", RSS is "
            + formatBytes(moment.rssBytes())
            + " for "
            + formatBytes(moment.liveBytes())
            + " live";
    if (wasteBytes(moment) * 100 <= moment.rssBytes() * HARMLESS_PERCENT) {
      return figures + ": malloc holds little beyond what the program asked for.";
    }
    MemorySplit.Part part = moment.split().largestWaste();
    long inMappings =
        moment.split().of(MemorySplit.Part.MAPPED)
            - (moment.liveBytes() - moment.split().of(MemorySplit.Part.LIVE));
    if (inMappings > moment.split().of(part)) {
      return figures
          + ", mainly because "
          + formatBytes(inMappings)
          + " lie outside the heaps, in the program's own mappings or in mapped blocks' last pages.";
    }
    String size = formatBytes(moment.split().of(part));
    return figures + ", mainly because " + reason(part, size, moment) + ".";
  }

  /** The end, if malloc wastes more there than at the peak and the program still runs on it. */
  private static Snapshot telling(RunResult result) {
    Snapshot peak = result.peak();
    boolean peakIsLean = wasteBytes(peak) * 100 <= peak.rssBytes() * HARMLESS_PERCENT;
    boolean endIsWorse = wasteBytes(result.end()) > Math.max(HARMLESS_BYTES, wasteBytes(peak));
    return result.end().usage().isKilled() || (peakIsLean && endIsWorse) ? result.end() : peak;
  }

  private static long wasteBytes(Snapshot moment) {
    return moment.rssBytes() - moment.liveBytes();
  }

  private static String reason(MemorySplit.Part part, String size, Snapshot moment) {
    int arenas = moment.census().arenas();
    long thresholdBytes = moment.census().parameters().mmapThresholdBytes();
    String where =
        arenas > 2 ? ", spread over " + arenas + " arenas that cannot use each other's" : "";
    String creep =
        Sizes.isBelow(DEFAULT_MMAP_THRESHOLD_BYTES, thresholdBytes) && thresholdBytes > 0
            ? "; with the mmap threshold at "
                + formatBytes(thresholdBytes)
                + ", large blocks stay in the heap"
            : "";
    return switch (part) {
      case FREE ->
          size
              + " of free chunks lie below blocks still in use, where free cannot return them"
              + where
              + creep;
      case TOP -> size + " of free memory at the top has not been trimmed" + where + creep;
      case FASTBINS -> size + " of tiny freed chunks wait unmerged in fastbins";
      case TCACHE -> size + " of freed chunks are kept in the threads' tcaches";
      default -> "headers, rounding and malloc's own records take " + size;
    };
  }
}
