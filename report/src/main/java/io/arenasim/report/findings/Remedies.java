package io.arenasim.report.findings;

import static io.arenasim.io.Quantities.formatNs;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.survey.HeapGrowth;
import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.causes.Diagnosis;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.report.folders.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Rules of thumb from each cause to what would mend it. {@code tune} measures. */
final class Remedies {
  /** A lock that is held for less of the time than this is seldom waited for. */
  private static final double QUIET_LOCK_SHARE = 0.25;

  private static final long LONGEST_TRIM_PERIOD_NS = 1_000_000_000;
  private static final int FEWEST_TRIMS = 4;
  private static final int MOST_REMEDIES = 3;

  private final RunFolder run;
  private final Summary summary;
  private final Diagnosis diagnosis;
  private final RunTunables tunables;
  private final List<Remedy> remedies = new ArrayList<>();

  Remedies(RunFolder run, Diagnosis diagnosis) {
    this.run = run;
    this.summary = run.summary();
    this.diagnosis = diagnosis;
    this.tunables = new RunTunables(run);
  }

  List<Remedy> forMemory() {
    if (isTunable() && diagnosis.cause().isWaste()) {
      diagnosis.reasons().forEach(reason -> mend(reason.cause()));
    }
    return remedies.stream().limit(MOST_REMEDIES).toList();
  }

  List<Remedy> forContention() {
    long threads = run.details().threads().size();
    boolean isPerThread = run.settings().get("arena-policy").equals("per-thread");
    boolean isLimited = isPerThread || tunables.has(Tunable.ARENA_MAX);
    if (isTunable() && summary.arenas() < threads && isLimited) {
      set(Tunable.ARENA_MAX, threads, "Each thread then gets an arena, and a lock, of its own.");
    }
    return remedies;
  }

  private void mend(Cause cause) {
    switch (cause) {
      case HUGE_PAGES -> avoidHugePages();
      case ALIGNMENT -> letAlignedBlocksMerge();
      case PINNED_BY_CACHES ->
          set(
              Map.of(Tunable.TCACHE_COUNT, 0L, Tunable.MXFAST, 0L),
              "Freed chunks then merge at once, and free can trim the top. Small calls get slower.");
      case MMAP_THRESHOLD -> pinThreshold();
      case EXITED_THREAD -> {
        shareArenas("Threads that share an arena reuse what one that is gone has freed.");
        trim();
      }
      case ARENAS -> shareArenas("Threads that share an arena reuse each other's free chunks.");
      case PINNED_BY_BLOCKS -> trim();
      case TOP -> shrinkTops();
      case NOT_MALLOC, LIVE -> {
        // No setting of malloc's reaches these.
      }
    }
  }

  private void avoidHugePages() {
    if (run.settings().get("thp").equals("always")) {
      add(
          new Remedy(
              List.of("thp=never"),
              "prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0)",
              "The host gives huge pages unasked. This call declines them for one process; the"
                  + " mode madvise in /sys/kernel/mm/transparent_hugepage/enabled does for all."));
    } else {
      set(Tunable.HUGETLB, 0, "malloc then no longer asks for huge pages.");
    }
  }

  private void letAlignedBlocksMerge() {
    set(
        Map.of(Tunable.TCACHE_COUNT, 0L, Tunable.MXFAST, 0L),
        "The scraps that alignment cuts off then merge with the freed block again. Better still,"
            + " keep aligned buffers for reuse, or align a plain block by hand.");
    pinThreshold();
  }

  private void shareArenas(String reason) {
    double busyLocks = (double) summary.locks().holdNs() / (double) Math.max(1, run.endNs());
    long enough = Math.max(1, (long) Math.ceil(busyLocks / QUIET_LOCK_SHARE));
    // One abandoned arena is held for its thread's whole life, with nobody waiting for it.
    long limit = summary.arenas() == 2 ? 1 : enough;
    if (limit * 2 <= summary.arenas()) {
      set(Tunable.ARENA_MAX, limit, reason);
    }
  }

  private void pinThreshold() {
    if (tunables.has(Tunable.MMAP_MAX)) {
      set(Tunable.MMAP_MAX, 65536, "The default lets large blocks have mappings again.");
    }
    if (diagnosis.state().mmapThresholdBytes() > HeapGrowth.LARGE_BYTES) {
      set(
          Tunable.MMAP_THRESHOLD,
          HeapGrowth.LARGE_BYTES,
          "It holds both thresholds still, so that each large block gets a mapping, which goes"
              + " back to the kernel when it is freed.");
    }
  }

  private void shrinkTops() {
    if (tunables.isAbove(Tunable.TRIM_THRESHOLD, HeapGrowth.LARGE_BYTES)) {
      set(Tunable.TRIM_THRESHOLD, HeapGrowth.LARGE_BYTES, "The default lets free trim the top.");
    } else if (tunables.isAbove(Tunable.TOP_PAD, HeapGrowth.LARGE_BYTES)) {
      set(Tunable.TOP_PAD, HeapGrowth.LARGE_BYTES, "The default lets trimming leave less behind.");
    } else {
      shareArenas("Each arena keeps some padding at its top.");
    }
  }

  private void trim() {
    long periodNs = LONGEST_TRIM_PERIOD_NS;
    while (periodNs > Experiment.MIN_TRIM_PERIOD_NS && periodNs * FEWEST_TRIMS > run.endNs()) {
      periodNs /= 10;
    }
    if (run.settings().get("trim-every").equals("never")) {
      String period = formatNs(periodNs).replace(".0", "");
      add(
          new Remedy(
              List.of("trim-every=" + period.replace(" ", "").replace('\u00b5', 'u')),
              "malloc_trim(0) every " + period,
              "Have a thread call it: unlike free, it gives back pages below blocks in use."));
    }
  }

  private void set(Tunable tunable, long value, String reason) {
    set(Map.of(tunable, value), reason);
  }

  private void set(Map<Tunable, Long> values, String reason) {
    tunables.remedy(values, reason).ifPresent(this::add);
  }

  private void add(Remedy remedy) {
    if (remedies.stream().noneMatch(other -> other.settings().equals(remedy.settings()))) {
      remedies.add(remedy);
    }
  }

  private boolean isTunable() {
    return Stream.of(AllocatorKind.values())
        .anyMatch(
            kind ->
                kind.has(AllocatorKind.Feature.TUNABLES)
                    && kind.toString().equals(run.settings().get("allocator")));
  }
}
