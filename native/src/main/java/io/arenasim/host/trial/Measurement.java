package io.arenasim.host.trial;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One real run of a program, with the processes that it started. */
public record Measurement(
    int status, long peakRssBytes, long typicalRssBytes, long cpuNs, long wallNs) {

  private record Level(long rssBytes, long lastedNs) {}

  /** From the lines that the meter wrote. */
  static Measurement parse(List<String> report) {
    String[] end = report.get(report.size() - 1).split(" ", -1);
    long wallNs = Long.parseLong(end[2]);
    long peakBytes = Long.parseLong(end[4]);
    List<Level> levels = new ArrayList<>();
    long untilNs = wallNs;
    for (int line = report.size() - 2; line >= 0; line--) {
      String[] sample = report.get(line).split(" ", -1);
      long atNs = Long.parseLong(sample[1]);
      long rssBytes = Long.parseLong(sample[2]);
      // A process that is exiting shows no memory at all.
      if (rssBytes > 0) {
        levels.add(new Level(rssBytes, untilNs - atNs));
      }
      peakBytes = Math.max(peakBytes, rssBytes);
      untilNs = atNs;
    }
    return new Measurement(
        Integer.parseInt(end[1]),
        peakBytes,
        levels.isEmpty() ? peakBytes : medianOverTime(levels),
        Long.parseLong(end[3]),
        wallNs);
  }

  private static long medianOverTime(List<Level> levels) {
    levels.sort(Comparator.comparingLong(Level::rssBytes));
    long leftNs = levels.stream().mapToLong(Level::lastedNs).sum() / 2;
    int at = 0;
    while (leftNs > levels.get(at).lastedNs()) {
      leftNs -= levels.get(at++).lastedNs();
    }
    return levels.get(at).rssBytes();
  }
}
