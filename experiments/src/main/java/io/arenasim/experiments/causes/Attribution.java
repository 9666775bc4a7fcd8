package io.arenasim.experiments.causes;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.arenas.survey.FreeSurvey;
import io.arenasim.arenas.survey.HeapGrowth;
import io.arenasim.experiments.causes.Diagnosis.Reason;
import io.arenasim.experiments.sampling.MemorySplit.Part;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.threads.ThreadStats;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Lays a moment's waste to its causes. Two questions are asked of the same bytes: why they did not
 * go back to the kernel, and why no other request could use them.
 */
final class Attribution {
  /** What the default padding and trim threshold let a top keep. */
  private static final long USUAL_TOP_BYTES = 2 * HeapGrowth.LARGE_BYTES;

  private final Moment moment;
  private final Snapshot now;
  private final MallocParameters parameters;
  private final Demand demand;

  Attribution(Moment moment, Demand demand) {
    this.moment = moment;
    this.now = moment.snapshot();
    this.parameters = now.census().parameters();
    this.demand = demand;
  }

  /**
   * Every cause of waste, with what it explains, which may be nothing. The more telling come first:
   * nearly all free memory lies below some block, but that seldom says what to mend.
   */
  List<Reason> reasons(Diagnosis.When when, long peakLiveBytes, List<ThreadStats.Report> threads) {
    // Threads that took turns and are gone by now left their arenas as high as they had made them.
    boolean isExitToBlame = othersGrewAfterExit();
    // Every worker exits when a run ends, and that alone explains nothing.
    boolean mayExitMatter = isExitToBlame || when != Diagnosis.When.END;
    Reason exited = exited(arena -> mayExitMatter && isAbandoned(arena), threads);
    Reason arenas = arenas(peakLiveBytes, isExitToBlame);
    return List.of(
        hugePages(),
        alignment(),
        caches(),
        threshold(),
        isExitToBlame ? exited : arenas,
        isExitToBlame ? arenas : exited,
        blocks(),
        top());
  }

  private Reason hugePages() {
    return reason(
        Cause.HUGE_PAGES,
        now.split().of(Part.HUGE_PAGES),
        " are resident only because huge pages are filled whole");
  }

  private Reason alignment() {
    long bytes = moment.surveys().stream().mapToLong(FreeSurvey::alignedBytes).sum();
    return reason(
        Cause.ALIGNMENT,
        bytes,
        " lie in freed aligned blocks, which their successors cannot use: an aligned request looks"
            + " for its size plus its alignment");
  }

  private Reason caches() {
    long aboveBytes = moment.surveys().stream().mapToLong(FreeSurvey::aboveBlocksBytes).sum();
    long cachedBytes = now.split().of(Part.TCACHE);
    return aboveBytes >= cachedBytes
        ? reason(
            Cause.PINNED_BY_CACHES,
            aboveBytes,
            " are free, but chunks in tcache or fastbins keep them from merging into the top, the"
                + " only part that free gives back")
        : reason(
            Cause.PINNED_BY_CACHES, cachedBytes, " of freed chunks wait in the threads' tcaches");
  }

  private Reason threshold() {
    if (!isAboveDefault(parameters.mmapThresholdBytes()) && parameters.mayMap()) {
      return reason(Cause.MMAP_THRESHOLD, 0, "");
    }
    long freedBytes =
        moment.surveys().stream().mapToLong(FreeSurvey::largeBytes).sum() + topBytesFromRise();
    long clearedBytes = Waste.clearedBytesAt(now);
    String what =
        clearedBytes > freedBytes
            ? " that mappings would have left untouched were cleared by calloc in the heap: "
            : " that mappings would have given back when freed stay in the heap: ";
    return reason(Cause.MMAP_THRESHOLD, freedBytes + clearedBytes, what + thresholdState());
  }

  private String thresholdState() {
    if (!parameters.mayMap()) {
      return "mmap_max allows no more mappings";
    }
    long bytes = parameters.mmapThresholdBytes();
    return hasRisen()
        ? "the mmap threshold has risen to "
            + formatBytes(bytes)
            + ", and the trim threshold to twice that"
        : "the mmap threshold is set "
            + (bytes < 0 ? "too high to apply" : "to " + formatBytes(bytes));
  }

  private Reason exited(IntPredicate isLeft, List<ThreadStats.Report> threads) {
    int[] arenas = arenaNumbers().filter(isLeft).toArray();
    int largest = ArenaList.MAIN;
    long bytes = 0;
    for (int arena : arenas) {
      largest = bytes == 0 || freeBytesIn(arena) > freeBytesIn(largest) ? arena : largest;
      bytes += freeBytesIn(arena);
    }
    String where =
        "arena " + largest + ", whose thread" + mainUserOf(largest, threads) + " has exited";
    String others = arenas.length > 1 ? ", and in " + (arenas.length - 1) + " more like it" : "";
    return reason(
        Cause.EXITED_THREAD,
        bytes,
        " are free in " + where + others + "; threads that have an arena do not look there");
  }

  private Reason arenas(long peakLiveBytes, boolean isExitToBlame) {
    long ownPeaksBytes = 0;
    long largestBytes = 0;
    for (int arena : arenaNumbers().toArray()) {
      long neededBytes = moment.surveys().get(arena).peakInUseBytes();
      long keptBytes = Math.min(neededBytes, now.arenas().get(arena).residentBytes());
      ownPeaksBytes +=
          isExitToBlame && isAbandoned(arena) ? Math.min(keptBytes, usedBytesIn(arena)) : keptBytes;
      largestBytes = Math.max(largestBytes, keptBytes);
    }
    long sharedBytes = Math.max(largestBytes, demand.peakInHeapsBytes(peakLiveBytes));
    return reason(
        Cause.ARENAS,
        Math.min(Waste.bytesAt(now), ownPeaksBytes - sharedBytes),
        " are kept by "
            + now.arenas().size()
            + " arenas that each hold on to their own peak and cannot use each other's free chunks");
  }

  private Reason blocks() {
    long bytes = now.split().of(Part.FREE) + now.split().of(Part.FASTBINS);
    for (FreeSurvey survey : moment.surveys()) {
      bytes -= Math.max(survey.aboveBlocksBytes(), survey.largeBytes() + survey.alignedBytes());
    }
    return reason(
        Cause.PINNED_BY_BLOCKS,
        bytes,
        " of free chunks lie below or among blocks still in use, where free cannot give them back");
  }

  private Reason top() {
    return reason(
        Cause.TOP,
        now.split().of(Part.TOP) - topBytesFromRise(),
        " of free memory at the top of the heaps have not been trimmed");
  }

  /** The trim threshold rises with the mmap threshold. */
  private long topBytesFromRise() {
    return hasRisen()
        ? now.arenas().stream()
            .mapToLong(arena -> Math.max(0, arena.residentTopBytes() - USUAL_TOP_BYTES))
            .sum()
        : 0;
  }

  private boolean hasRisen() {
    return isAboveDefault(parameters.mmapThresholdBytes())
        && parameters.trimThresholdBytes() == 2 * parameters.mmapThresholdBytes();
  }

  /** A new thread takes over the arena of one that is gone, and then it is in use again. */
  private boolean isAbandoned(int arena) {
    return arena != ArenaList.MAIN
        && !moment.attached().get(arena)
        && demand.lastUsedNs(arena) <= now.atNs();
  }

  private boolean othersGrewAfterExit() {
    long exitNs =
        arenaNumbers()
            .filter(this::isAbandoned)
            .mapToLong(demand::lastSwelledNs)
            .min()
            .orElse(Long.MAX_VALUE);
    return arenaNumbers()
        .anyMatch(arena -> !isAbandoned(arena) && demand.lastSwelledNs(arena) > exitNs);
  }

  private long freeBytesIn(int arena) {
    return Math.max(0, now.arenas().get(arena).residentBytes() - usedBytesIn(arena));
  }

  private long usedBytesIn(int arena) {
    ArenaActor.Sample sample = now.arenas().get(arena);
    return sample.heap().inUseBytes() - sample.heap().foreignBytes();
  }

  private IntStream arenaNumbers() {
    return IntStream.range(0, now.arenas().size());
  }

  /** The number of the thread that locked an arena most often, after a space. */
  private static String mainUserOf(int arena, List<ThreadStats.Report> threads) {
    String number = "";
    long most = 0;
    for (ThreadStats.Report thread : threads) {
      for (ThreadStats.ArenaUse use : thread.arenas()) {
        if (use.arena() == arena && use.acquisitions() > most) {
          most = use.acquisitions();
          number = " " + thread.thread();
        }
      }
    }
    return number;
  }

  private static boolean isAboveDefault(long unsignedBytes) {
    return Long.compareUnsigned(unsignedBytes, HeapGrowth.LARGE_BYTES) > 0;
  }

  private static Reason reason(Cause cause, long bytes, String rest) {
    return new Reason(cause, Math.max(0, bytes), formatBytes(Math.max(0, bytes)) + rest);
  }
}
