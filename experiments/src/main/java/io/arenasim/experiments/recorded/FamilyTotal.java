package io.arenasim.experiments.recorded;

import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The memory of all the processes of a family, with a page that forks have shared counted once.
 *
 * @param peakRssBytes the most that they held at one time
 * @param members the largest first
 */
public record FamilyTotal(long peakRssBytes, List<Share> members) {
  /**
   * One process.
   *
   * @param peakProcessRssBytes its own peak, shared pages included
   * @param countedBytes what it held, less what it still shared of its parent's, at the family's
   *     peak
   */
  public record Share(String file, String program, long peakProcessRssBytes, long countedBytes) {}

  /** A family's peak before and after a change of settings. */
  public record Change(long baselinePeakRssBytes, long predictedPeakRssBytes) {}

  /** Simulates each member here, as the experiment that {@code experimentOf} gives for its file. */
  public static FamilyTotal simulate(Family family, Function<Path, Experiment> experimentOf) {
    List<RssHistory> histories = new ArrayList<>();
    List<Summary> summaries = new ArrayList<>();
    try (LocalSystem local = LocalSystem.start()) {
      for (Relative member : family.members()) {
        RssHistory history = new RssHistory(member);
        Experiment experiment = experimentOf.apply(member.file());
        summaries.add(Runs.execute(local.system(), experiment, null, history).summary());
        histories.add(history);
      }
    }
    long peakNs =
        histories.stream()
            .flatMap(history -> history.timesNs().stream())
            .max(Comparator.comparingLong(timeNs -> totalBytes(histories, timeNs)))
            .orElseThrow();
    List<Share> shares = new ArrayList<>();
    for (int i = 0; i < histories.size(); i++) {
      shares.add(shareOf(histories.get(i), summaries.get(i), peakNs));
    }
    shares.sort(Comparator.comparingLong(Share::peakProcessRssBytes).reversed());
    return new FamilyTotal(totalBytes(histories, peakNs), shares);
  }

  /** What adding up a list of processes would give. */
  public long sumOfPeaksBytes() {
    return members.stream().mapToLong(Share::peakProcessRssBytes).sum();
  }

  /** What children share counts with their parent, or once if it has ended or holds less. */
  private static long totalBytes(List<RssHistory> histories, long timeNs) {
    Map<Integer, Long> heldByPid = new HashMap<>();
    Map<Integer, Long> sharedByParent = new HashMap<>();
    long totalBytes = 0;
    for (RssHistory history : histories) {
      RssHistory.Level level = history.at(timeNs);
      if (level.rssBytes() > 0) {
        totalBytes += level.rssBytes() - level.sharedBytes();
        heldByPid.merge(history.member().process().pid(), level.rssBytes(), Math::max);
        sharedByParent.merge(
            history.member().process().parentPid(), level.sharedBytes(), Math::max);
      }
    }
    for (Map.Entry<Integer, Long> shared : sharedByParent.entrySet()) {
      totalBytes += Math.max(0, shared.getValue() - heldByPid.getOrDefault(shared.getKey(), 0L));
    }
    return totalBytes;
  }

  private static Share shareOf(RssHistory history, Summary summary, long peakNs) {
    Relative member = history.member();
    RssHistory.Level level = history.at(peakNs);
    return new Share(
        member.file().toString(),
        member.program(),
        summary.peakProcessRssBytes(),
        level.rssBytes() - level.sharedBytes());
  }
}
