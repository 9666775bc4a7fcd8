package io.arenasim.experiments.causes;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.experiments.causes.Diagnosis.Reason;
import io.arenasim.experiments.results.ProcessState;
import io.arenasim.experiments.sampling.MemorySplit.Part;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.threads.ThreadStats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What a run's samples say of its memory as a whole.
 *
 * @param moment the one that the diagnosis describes
 * @param sentence that moment and its main cause, in words
 * @param typicalRssBytes the median over time
 * @param peakNeededBytes the most that the program's own blocks kept resident
 * @param typicalNeededBytes the median of that
 */
public record MemoryAccount(
    Diagnosis diagnosis,
    Moment moment,
    String sentence,
    long typicalRssBytes,
    long peakNeededBytes,
    long typicalNeededBytes) {

  /** A cause that explains less than this share of what the largest does goes unnamed. */
  private static final int NAMED_PERCENT = 20;

  /** Every process has some MiB of code and stacks. */
  private static final long LEAST_NOT_MALLOC_BYTES = 4 << 20;

  /** Beside memory that is not malloc's, a cause with less than this share of it goes unnamed. */
  private static final int LEAST_PERCENT_BESIDE = 5;

  /**
   * @param endLasts whether the process would go on from its last state, rather than exit
   */
  public static MemoryAccount of(
      Moments moments,
      Snapshot end,
      long peakLiveBytes,
      List<ThreadStats.Report> threads,
      boolean endLasts) {
    Moments.Chosen chosen = moments.choose(end, peakLiveBytes, endLasts);
    Snapshot now = chosen.moment().snapshot();
    List<Reason> waste =
        chosen.isWasteful()
            ? new Attribution(chosen.moment(), moments.demand())
                .reasons(chosen.when(), peakLiveBytes, threads)
            : List.of();
    Diagnosis diagnosis =
        new Diagnosis(
            chosen.when(),
            ProcessState.of(now),
            ranked(waste, now, notMallocBytes(chosen, end)),
            moments.process().stillRises(),
            moments.live().growsThroughout());
    long neededBytes = moments.demand().peakBytes(peakLiveBytes);
    String sentence =
        new CauseSentence(diagnosis, end.usage(), peakLiveBytes, neededBytes)
            .text(chosen.sharePercent());
    return new MemoryAccount(
        diagnosis,
        chosen.moment(),
        sentence,
        moments.rss().median(),
        neededBytes,
        moments.needed().median());
  }

  /** The main cause is the first that explains at least half as much as any other. */
  private static List<Reason> ranked(List<Reason> waste, Snapshot now, long notMallocBytes) {
    long mostBytes = waste.stream().mapToLong(Reason::bytes).max().orElse(0);
    List<Reason> reasons = new ArrayList<>();
    waste.stream()
        .filter(reason -> reason.bytes() * 100 > mostBytes * NAMED_PERCENT)
        .sorted(Comparator.comparing(reason -> 2 * reason.bytes() < mostBytes))
        .forEach(reasons::add);
    if (reasons.isEmpty() || Waste.heldBytesAt(now) > mostBytes) {
      reasons.add(live(now));
    }
    long mallocBytes = now.rssBytes() - ownMappingsBytes(now);
    if (notMallocBytes > LEAST_NOT_MALLOC_BYTES && Waste.isNotable(notMallocBytes, mallocBytes)) {
      String text =
          formatBytes(notMallocBytes)
              + " are not malloc's, but code, stacks and the program's own mappings";
      Reason outside = new Reason(Cause.NOT_MALLOC, notMallocBytes, text);
      reasons.removeIf(reason -> reason.bytes() * 100 < notMallocBytes * LEAST_PERCENT_BESIDE);
      reasons.add(notMallocBytes > mallocBytes ? 0 : reasons.size(), outside);
    }
    return reasons;
  }

  /** Where malloc wastes nothing, the process's own peak is what matters. */
  private static long notMallocBytes(Moments.Chosen chosen, Snapshot end) {
    Snapshot now = chosen.moment().snapshot();
    return ownMappingsBytes(now)
        + (chosen.isWasteful()
            ? now.usage().process().outsideBytes()
            : end.usage().process().outsideAtPeakBytes());
  }

  /** What a trace's own calls of mmap and sbrk have made resident. */
  private static long ownMappingsBytes(Snapshot now) {
    return Math.max(0, now.split().of(Part.MAPPED) - now.census().mapped().bytes());
  }

  private static Reason live(Snapshot now) {
    long bytes = Waste.heldBytesAt(now);
    long overheadBytes = now.split().of(Part.OVERHEAD);
    String overhead =
        Waste.isNotable(overheadBytes, bytes)
            ? ", " + formatBytes(overheadBytes) + " of it in headers and rounding"
            : "";
    return new Reason(
        Cause.LIVE, bytes, "the program's own blocks take " + formatBytes(bytes) + overhead);
  }
}
