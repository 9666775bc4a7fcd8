package io.arenasim.cli.output;

import static io.arenasim.io.Quantities.formatBytes;
import static io.arenasim.io.Quantities.formatNs;

import io.arenasim.experiments.tune.Candidate;
import io.arenasim.experiments.tune.Tuning;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What {@code tune} prints: the trade-off, what trimming would add, and the line to paste. */
public final class TuningText {
  private static final String ROW = "%s %10s %10s %10s %9s  %s%n";

  private final Tuning tuning;
  private final PrintWriter out;

  private TuningText(Tuning tuning, PrintWriter out) {
    this.tuning = tuning;
    this.out = out;
  }

  public static void print(Tuning tuning, Path folder, PrintWriter out) {
    out.printf("Tried %d settings; results are in %s%n%n", tuning.candidates().size(), folder);
    TuningText text = new TuningText(tuning, out);
    text.printTradeOff();
    text.printTrims();
    text.printAdvice();
  }

  private void printTradeOff() {
    out.printf(ROW, " ", "peak RSS", "final RSS", "run time", "slowdown", "settings");
    for (Candidate trial : tuning.tradeOff()) {
      String settings = trial.tunables().toString().replace("glibc.malloc.", "").replace(':', ' ');
      printRow(trial, settings.isEmpty() ? "(defaults)" : settings);
    }
  }

  private void printTrims() {
    List<Tuning.Trim> helpful = tuning.trims().stream().filter(tuning::helps).toList();
    if (tuning.trims().isEmpty()) {
      out.printf("%nThe run is too short to show what a periodic malloc_trim would add.%n");
      return;
    }
    if (helpful.isEmpty()) {
      out.printf("%nA periodic malloc_trim would add nothing to the choice (*).%n");
      return;
    }
    out.printf("%nThe choice (*) with a thread that calls malloc_trim(0):%n");
    helpful.forEach(trim -> printRow(trim.trial(), "every " + formatNs(trim.everyNs())));
  }

  private void printRow(Candidate trial, String label) {
    out.printf(
        ROW,
        trial.equals(tuning.predicted()) ? "*" : " ",
        formatBytes(trial.peakRssBytes()),
        formatBytes(trial.finalRssBytes()),
        formatNs(trial.virtualNs()),
        trial.equals(tuning.baseline()) ? "" : slowdownOf(trial),
        label);
  }

  private void printAdvice() {
    Candidate baseline = tuning.baseline();
    long peakBytes = baseline.peakRssBytes();
    out.println();
    if (baseline.recordedPeakRssBytes() > 0) {
      out.printf(
          "The recorded process peaked at %s of anonymous memory; malloc's simulated part is %s.%n",
          formatBytes(baseline.recordedPeakRssBytes()), formatBytes(peakBytes));
    }
    String allowed =
        BigDecimal.valueOf(tuning.maxSlowdownPercent()).stripTrailingZeros().toPlainString() + "%";
    if (tuning.keepsBaseline()) {
      out.printf(
          "No setting lowers the peak notably within a slowdown of %s: keep the %s.%n",
          allowed, baseline.tunables().values().isEmpty() ? "defaults" : "present settings");
      return;
    }
    long savedBytes = peakBytes - tuning.predicted().peakRssBytes();
    out.printf(
        "Within a slowdown of %s, this saves the most, %s (%d%% of the peak):%n%n",
        allowed,
        formatBytes(savedBytes),
        Math.round(100.0 * (double) savedBytes / (double) peakBytes));
    out.println("GLIBC_TUNABLES=" + tuning.predicted().tunables());
  }

  private String slowdownOf(Candidate trial) {
    // Rounding first keeps a tiny gain from showing as -0.0%.
    long tenths = Math.round(trial.slowdownPercent(tuning.baseline()) * 10);
    return String.format(Locale.ROOT, "%+.1f%%", (double) tenths / 10);
  }
}
