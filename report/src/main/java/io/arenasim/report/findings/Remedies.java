package io.arenasim.report.findings;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.results.ProcessState;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.experiments.sampling.MemorySplit.Part;
import io.arenasim.io.BadInputException;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Rules of thumb from a run's figures to the settings that would help. {@code tune} measures. */
final class Remedies {
  /** {@code key} and {@code value} are as {@code --set} takes them. */
  record Remedy(String key, long value, String reason) {}

  /** The default of the mmap threshold, the trim threshold and the top's padding. */
  private static final long DEFAULT_BYTES = 128 << 10;

  /** A lock that is held for less of the time than this is seldom waited for. */
  private static final double QUIET_LOCK_SHARE = 0.25;

  private static final long LONGEST_TRIM_PERIOD_NS = 1_000_000_000;
  private static final long SHORTEST_TRIM_PERIOD_NS = 100_000;
  private static final int FEWEST_TRIMS = 4;

  private final RunFolder run;
  private final List<Remedy> remedies = new ArrayList<>();

  Remedies(RunFolder run) {
    this.run = run;
  }

  /** For a peak of RSS far above the peak of live bytes. */
  List<Remedy> forPeak() {
    ProcessState peak = run.details().peak();
    Part waste = largestWaste(peak);
    if (waste == Part.FREE) {
      shareArenas();
      pinThreshold(peak);
      trim();
    } else if (waste == Part.TOP) {
      shrinkTops(peak);
      shareArenas();
    } else {
      disableCache(waste);
    }
    return remedies;
  }

  /** For a fair peak, from which RSS never comes down. */
  List<Remedy> forEnd() {
    ProcessState end = run.details().end();
    Part waste = largestWaste(end);
    if (waste == Part.FREE) {
      trim();
      pinThreshold(end);
    } else if (waste == Part.TOP) {
      shrinkTops(end);
    } else {
      disableCache(waste);
    }
    return remedies;
  }

  List<Remedy> forContention() {
    int threads = run.details().threads().size();
    boolean isPerThread = run.settings().get("arena-policy").equals("per-thread");
    if (arenas() < threads && (isPerThread || isSet(Tunable.ARENA_MAX))) {
      add(Tunable.ARENA_MAX, threads, "Each thread then gets an arena, and a lock, of its own.");
    }
    return remedies;
  }

  private void shareArenas() {
    double busyLocks = (double) run.summary().locks().holdNs() / (double) Math.max(1, run.endNs());
    long enough = Math.max(1, (long) Math.ceil(busyLocks / QUIET_LOCK_SHARE));
    if (enough * 2 < arenas()) {
      add(
          Tunable.ARENA_MAX,
          enough,
          "Each of the "
              + arenas()
              + " arenas keeps its own peak. Threads that share an arena reuse each other's free"
              + " chunks, and the locks are idle enough to share.");
    }
  }

  private void pinThreshold(ProcessState moment) {
    long thresholdBytes = moment.mmapThresholdBytes();
    if (thresholdBytes > DEFAULT_BYTES) {
      add(
          Tunable.MMAP_THRESHOLD,
          DEFAULT_BYTES,
          "It pins the mmap threshold, now at "
              + formatBytes(thresholdBytes)
              + ", so that each large block gets a mapping and goes back to the kernel when"
              + " freed.");
    }
  }

  private void shrinkTops(ProcessState moment) {
    pinThreshold(moment);
    if (valueOf(Tunable.TRIM_THRESHOLD) > DEFAULT_BYTES) {
      add(Tunable.TRIM_THRESHOLD, DEFAULT_BYTES, "The default lets free trim the top sooner.");
    }
    if (remedies.isEmpty() && !(isSet(Tunable.TOP_PAD) && valueOf(Tunable.TOP_PAD) == 0)) {
      add(Tunable.TOP_PAD, 0, "Trimming then leaves no padding at the top of each arena.");
    }
  }

  private void disableCache(Part waste) {
    if (waste == Part.FASTBINS) {
      add(Tunable.MXFAST, 0, "Without fastbins, tiny chunks merge as they are freed.");
      trim();
    } else if (waste == Part.TCACHE) {
      add(Tunable.TCACHE_COUNT, 0, "Without tcache, freed chunks go back to their arenas.");
    }
  }

  private void trim() {
    long periodNs = LONGEST_TRIM_PERIOD_NS;
    while (periodNs > SHORTEST_TRIM_PERIOD_NS && periodNs * FEWEST_TRIMS > run.endNs()) {
      periodNs /= 10;
    }
    if (run.settings().get("trim-every").equals("never")) {
      String reason = "Have a thread call it: unlike free, it returns pages below blocks in use.";
      remedies.add(new Remedy("trim-every", periodNs, reason));
    }
  }

  private void add(Tunable tunable, long value, String reason) {
    remedies.add(new Remedy(tunable.toString(), value, reason));
  }

  private long arenas() {
    return run.summary().arenas();
  }

  private boolean isSet(Tunable tunable) {
    return tunables().containsKey(tunable);
  }

  /** Zero if it is not set; the largest values count as the largest signed one. */
  private long valueOf(Tunable tunable) {
    long value = tunables().getOrDefault(tunable, 0L);
    return value < 0 ? Long.MAX_VALUE : value;
  }

  private Map<Tunable, Long> tunables() {
    try {
      return Tunables.parse(run.settings().get("tunables"), warning -> {}).values();
    } catch (BadInputException e) {
      throw e.at(run.path().resolve(ResultFolder.RUN_CONF).toString());
    }
  }

  private static Part largestWaste(ProcessState moment) {
    long[] bytes = new long[Part.values().length];
    for (Part part : Part.values()) {
      bytes[part.ordinal()] = moment.parts().bytesOf(part);
    }
    return new MemorySplit(bytes).largestWaste();
  }
}
