package io.arenasim.cli.output;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.recorded.FamilyTotal;
import io.arenasim.experiments.results.Summary;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The total of a family of processes, for people and as JSON. */
public final class FamilyText {
  /** What {@code run --family --json} prints: the largest member's summary, and the total. */
  public record WithTotal(
      @Stored.Inline Summary summary, long familyProcesses, long familyPeakRssBytes) {}

  private static final int MAX_ROWS = 10;
  private static final String ROW = "  %11s%11s  %s\n";

  private FamilyText() {}

  public static String json(Summary summary, Optional<FamilyTotal> total) {
    return JsonText.pretty(
        total
            .<Record>map(all -> new WithTotal(summary, all.members().size(), all.peakRssBytes()))
            .orElse(summary));
  }

  public static String of(FamilyTotal total) {
    List<FamilyTotal.Share> members = total.members();
    StringBuilder text = new StringBuilder();
    text.append("\nThe family's peak is ")
        .append(formatBytes(total.peakRssBytes()))
        .append(", with shared pages counted once. Its processes' own peaks add up to ")
        .append(formatBytes(total.sumOfPeaksBytes()))
        .append(".\n\n")
        .append(String.format(Locale.ROOT, ROW, "own peak", "in total", "process"));
    for (FamilyTotal.Share member : members.subList(0, Math.min(MAX_ROWS, members.size()))) {
      text.append(
          String.format(
              Locale.ROOT,
              ROW,
              formatBytes(member.peakProcessRssBytes()),
              formatBytes(member.countedBytes()),
              member.program() + ", " + member.file()));
    }
    if (members.size() > MAX_ROWS) {
      text.append("  and ").append(members.size() - MAX_ROWS).append(" smaller ones\n");
    }
    return text.append('\n').toString();
  }

  public static String of(FamilyTotal.Change change) {
    return "The family's peak, with shared pages counted once: %s as it is, %s as recommended.\n"
        .formatted(
            formatBytes(change.baselinePeakRssBytes()),
            formatBytes(change.predictedPeakRssBytes()));
  }
}
