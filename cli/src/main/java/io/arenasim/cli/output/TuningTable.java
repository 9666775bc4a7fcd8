package io.arenasim.cli.output;

import static io.arenasim.io.Quantities.formatBytes;
import static io.arenasim.io.Quantities.formatNs;

import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.tune.Candidate;
import io.arenasim.experiments.tune.Pricing;
import io.arenasim.experiments.tune.Tuning;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The front that {@code tune} found, and what its times rest on. */
final class TuningTable {
  private static final String ROW = "%s %10s %11s %10s %9s %9s%s  %s%n";

  private final Tuning tuning;
  private final PrintWriter out;
  private final boolean hasCpu;

  TuningTable(Tuning tuning, PrintWriter out) {
    this.tuning = tuning;
    this.out = out;
    this.hasCpu = tuning.pricing().cpuNs() > 0;
  }

  void print() {
    List<Candidate> front = tuning.front();
    out.printf(
        ROW,
        " ",
        "peak RSS",
        "typical RSS",
        "final RSS",
        "run time",
        "slowdown",
        cpuCell("CPU time"),
        "settings");
    front.stream()
        .sorted(Comparator.comparingLong(candidate -> -tuning.preference().bytes(candidate)))
        .forEach(this::printRow);
    out.println();
    if (front.stream().anyMatch(candidate -> !candidate.isAllowed())) {
      out.println("* is recommended, and x is or may be too slow.");
    }
    out.println(basis());
  }

  private void printRow(Candidate candidate) {
    Summary run = candidate.summary();
    boolean isBaseline = candidate.equals(tuning.unchanged());
    out.printf(
        ROW,
        markOf(candidate),
        formatBytes(run.peakRssBytes()),
        formatBytes(run.typicalRssBytes()),
        formatBytes(run.finalRssBytes()),
        formatNs(run.virtualNs()),
        isBaseline ? "" : change(candidate.slowdown().wallPercent()),
        cpuCell(isBaseline ? "" : change(candidate.slowdown().cpuPercent().orElse(0))),
        isBaseline ? "(" + TuningText.presentSettings(tuning) + ")" : candidate.changes());
  }

  private String markOf(Candidate candidate) {
    if (candidate.equals(tuning.trim().orElse(tuning.choice()))
        || (candidate.equals(tuning.choice()) && !tuning.keepsSettings())) {
      return "*";
    }
    return candidate.isAllowed() ? " " : "x";
  }

  private String basis() {
    Pricing pricing = tuning.pricing();
    String costs =
        switch (pricing.source()) {
          case RECORDED_HOST ->
              "Times rest on the recorded host's cost of page faults and system calls,\nand otherwise on an uncalibrated profile";
          case GIVEN_PROFILE ->
              "Times rest on the given machine profile"
                  + RunSummaryText.errorOf(pricing.machine().error());
          case SHIPPED_PROFILE ->
              "Times rest on an uncalibrated profile (see 'arenasim calibrate')";
        };
    if (pricing.errorFactor() == 1) {
      return costs + ".";
    }
    return costs
        + ". A setting must hold even if it costs "
        + pricing.errorFactor()
        + " times as much."
        + (hasCpu ? "" : " The recording lacks the program's CPU time.");
  }

  private String cpuCell(String text) {
    return hasCpu ? String.format(" %9s", text) : "";
  }

  static String change(double percent) {
    // Rounding first keeps a tiny gain from showing as -0.0%.
    return String.format(Locale.ROOT, "%+.1f%%", (double) Math.round(percent * 10) / 10);
  }
}
