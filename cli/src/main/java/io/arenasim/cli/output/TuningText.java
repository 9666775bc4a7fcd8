package io.arenasim.cli.output;

import static io.arenasim.io.Quantities.formatBytes;
import static io.arenasim.io.Quantities.formatNs;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.tune.Baseline;
import io.arenasim.experiments.tune.Candidate;
import io.arenasim.experiments.tune.Goal;
import io.arenasim.experiments.tune.ShippedSettings;
import io.arenasim.experiments.tune.Tuning;
import io.arenasim.report.findings.Finding;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What {@code tune} prints: the cause, the front, the remedy, and the command that checks it. */
public final class TuningText {
  private final Tuning tuning;
  private final Baseline baseline;
  private final Summary before;
  private final PrintWriter out;

  public TuningText(Tuning tuning, PrintWriter out) {
    this.tuning = tuning;
    this.baseline = tuning.baseline();
    this.before = tuning.unchanged().summary();
    this.out = out;
  }

  /** {@code finding} is the baseline's. */
  public void printAdvice(Finding finding, Path folder) {
    out.printf("%s%n", RunSummaryText.diagnosis(before, finding));
    out.printf(
        "Tried %d settings for the least %s; results are in %s%n%n",
        tuning.candidates().size(), tuning.preference().goal().label(), folder);
    new TuningTable(tuning, out).print();
    printOwnCalls();
    printSettings();
    tuning.trim().ifPresent(this::printTrim);
    tuning.leanerButSlower().ifPresent(this::printDearer);
  }

  /** The command that runs the real program under the choice, and under any present settings. */
  public static String trialOf(Tuning tuning) {
    List<String> words = new ArrayList<>(List.of("trial"));
    String present = tuning.baseline().environment(tuning.unchanged().changes()).value();
    String chosen = tuning.baseline().environment(tuning.choice().changes()).value();
    if (!present.isEmpty()) {
      words.addAll(List.of("--tunables", present));
    }
    if (!chosen.equals(present)) {
      words.addAll(List.of("--tunables", chosen));
    }
    String program = tuning.baseline().experiment().origin().process().program();
    words.addAll(List.of("--", program.isEmpty() ? "COMMAND" : program));
    return ShellWords.join("arenasim", words);
  }

  static String presentSettings(Tuning tuning) {
    boolean hasNone =
        tuning.baseline().experiment().setup().tunables().values().isEmpty()
            && tuning.baseline().called().values().isEmpty();
    return hasNone ? "defaults" : "present settings";
  }

  private void printOwnCalls() {
    new TreeMap<>(baseline.called().values())
        .forEach(
            (tunable, value) ->
                out.printf(
                    "The program calls %s, which overrides the tunable %s, so the search changes that call.%n",
                    ShippedSettings.callOf(tunable, value), tunable));
  }

  private void printSettings() {
    out.println();
    if (tuning.keepsSettings()) {
      printNoSettings();
      return;
    }
    out.printf(
        "Within a slowdown of %s, this saves the most: %s.%n", allowed(), saving(tuning.choice()));
    List<String> calls = baseline.changedCalls(tuning.choice().changes());
    if (!calls.isEmpty()) {
      out.printf("%nChange the program's own call to %s%n", String.join(" and ", calls));
    }
    if (tuning.changesEnvironment()) {
      ShippedSettings settings = baseline.environment(tuning.choice().changes());
      out.printf("%n%s%n%n", settings.line());
      printForm("As variables", settings.variables(), "variable", settings.withoutVariable());
      printForm("At the start of main", settings.malloptCalls(), "call", settings.withoutMallopt());
    }
  }

  private void printNoSettings() {
    out.printf(
        "No setting lowers the %s notably within a slowdown of %s%s.%n",
        tuning.preference().goal().label(),
        allowed(),
        tuning.trim().isPresent() ? "" : ": keep the " + presentSettings(tuning));
    boolean isAsked = baseline.experiment().setup().hugePageUse().advises();
    if (before.cause() == Cause.HUGE_PAGES && !isAsked) {
      out.println(
          "The host gives huge pages unasked; prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) declines them.");
    }
  }

  private void printForm(String label, List<String> parts, String noun, List<Tunable> lacking) {
    String names = lacking.stream().map(Tunable::toString).collect(Collectors.joining(" or "));
    String rest =
        lacking.isEmpty() ? "" : "(no " + noun + " sets " + names + ": that needs the line)";
    out.printf("  %-22s%s%n", label + ":", (String.join(" ", parts) + " " + rest).strip());
  }

  private void printTrim(Candidate trim) {
    String with = "Together with that, have";
    if (trim.changes().values().isEmpty()) {
      with =
          tuning.keepsSettings()
              ? "The best mend is to have"
              : "If you can change the program, it is better to leave that out and have";
    }
    out.printf(
        "%n%s a thread call malloc_trim(0) every %s: %s.%n",
        with, formatNs(trim.changes().trimEveryNs()).replace(".0 ", " "), saving(trim));
  }

  private void printDearer(Candidate leaner) {
    out.printf(
        "%nWith --max-slowdown %d, %s would do better: %s.%n",
        (long) Math.ceil(leaner.slowdown().worstPercent()), leaner.changes(), saving(leaner));
  }

  /** Says nothing if there is nothing to change. */
  public void printTrial() {
    boolean changesProgram =
        tuning.trim().isPresent() || !baseline.changedCalls(tuning.choice().changes()).isEmpty();
    if (tuning.changesEnvironment() || changesProgram) {
      out.printf(
          "%nCheck it on the real program, with its usual arguments%s:%n%n%s%n",
          changesProgram ? ", before and after you change it" : "", trialOf(tuning));
    }
  }

  /** Figures are of the whole process, where the recording tells what is not malloc's. */
  private String saving(Candidate candidate) {
    Summary after = candidate.summary();
    String both =
        fall("peak RSS", before.peakRssBytes(), after.peakRssBytes())
            + ", "
            + fall("typical", before.typicalRssBytes(), after.typicalRssBytes());
    return tuning.preference().goal() == Goal.FINAL
        ? both + ", " + fall("final", before.finalRssBytes(), after.finalRssBytes())
        : both;
  }

  private String fall(String figure, long fromBytes, long toBytes) {
    long wholeBytes = fromBytes + before.notMallocAtPeakBytes();
    long percent =
        Math.round(100.0 * (double) (toBytes - fromBytes) / (double) Math.max(1, wholeBytes));
    return percent == 0
        ? figure + " stays at " + formatBytes(wholeBytes)
        : String.format(
            "%s %s to %s (%+d%%)",
            figure,
            formatBytes(wholeBytes),
            formatBytes(toBytes + before.notMallocAtPeakBytes()),
            percent);
  }

  private String allowed() {
    double percent = tuning.preference().maxSlowdownPercent();
    return BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString() + "%";
  }
}
