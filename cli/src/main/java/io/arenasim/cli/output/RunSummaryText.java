package io.arenasim.cli.output;

import static io.arenasim.io.Quantities.formatBytes;
import static io.arenasim.io.Quantities.formatNs;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.kernel.Death;
import io.arenasim.kernel.Footprint;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.MeasuredError;
import io.arenasim.machine.Platform;
import io.arenasim.report.findings.Finding;
import io.arenasim.threads.HeldBlocks;
import io.arenasim.threads.ThreadStats;
import io.arenasim.workloads.RecordedMemory;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** A run's result in a few lines, for people. */
public final class RunSummaryText {
  private static final int NEVER_FREED_ROWS = 3;

  private final StringBuilder text = new StringBuilder();
  private final RunResult result;

  private RunSummaryText(RunResult result) {
    this.result = result;
  }

  public static String of(Experiment experiment, RunResult result, Finding finding) {
    RunSummaryText summary = new RunSummaryText(result);
    summary.heading(experiment);
    summary.locks();
    summary.memory();
    summary.neverFreed();
    summary.row("Digest", result.summary().digest());
    String remedy =
        finding.remedies().stream()
            .findFirst()
            .map(first -> "Try " + first.action() + "; 'arenasim tune' searches, and prices it.\n")
            .orElse("");
    return summary.text
        + "\n"
        + diagnosis(result.summary(), finding)
        + remedy
        + topSite(experiment, result);
  }

  private static String topSite(Experiment experiment, RunResult result) {
    String sentence = result.summary().topSite();
    boolean lacksStacks = !result.sites().namesCode() && experiment.trace().isPresent();
    return sentence.isEmpty()
        ? ""
        : sentence + (lacksStacks ? " 'arenasim record --stacks' names the code.\n" : "\n");
  }

  /** The same words as in the report, a statement to a line. */
  static String diagnosis(Summary run, Finding finding) {
    StringBuilder lines =
        new StringBuilder("Cause: " + run.cause() + "\n" + run.mainCause() + "\n");
    finding.notes().forEach(note -> lines.append(note).append('\n'));
    return lines.toString();
  }

  private void heading(Experiment experiment) {
    Setup setup = experiment.setup();
    Platform platform = setup.platform();
    String allocator =
        setup.allocator().has(AllocatorKind.Feature.VERSIONS)
            ? "glibc " + setup.glibc()
            : setup.allocator().toString();
    text.append(experiment.name().replaceAll("\\p{Cc}", "?"))
        .append(programOf(experiment))
        .append(": ")
        .append(count(result.end().calls(), "call"))
        .append(" by ")
        .append(count(result.threads().size(), "thread"))
        .append(" on ")
        .append(count(setup.cores(), "core"))
        .append(", ")
        .append(allocator)
        .append(
            platform.architecture() == Architecture.X86_64 ? "" : " on " + platform.architecture())
        .append(result.unchecked().isEmpty() ? "" : " (unchecked)")
        .append("\n\n");
    Death death = result.end().usage().death();
    if (death != null && death.cause() != Death.Cause.OOM) {
      row("Stopped", "after " + formatNs(result.virtualNs()) + ", " + death);
    } else if (death != null) {
      row(
          "Killed",
          "out of memory after "
              + formatNs(result.virtualNs())
              + ", at the limit of "
              + formatBytes(Math.min(setup.limits().memoryBytes(), setup.machine().memoryBytes())));
    } else {
      row("Time", formatNs(result.virtualNs()) + " simulated" + errorOf(result.error()));
    }
    long forkedAtNs = result.end().usage().process().forkedAtNs();
    if (forkedAtNs > 0) {
      row(
          "Forked",
          "after " + formatNs(forkedAtNs) + "; the counts include its parent's till then");
    }
    row("Arenas", result.end().census().arenas() + " (" + setup.policy() + ")");
  }

  private static String programOf(Experiment experiment) {
    String program = experiment.origin().process().shortName();
    return program.isEmpty() || program.equals(experiment.name()) ? "" : " (" + program + ")";
  }

  private void locks() {
    LockCounters.Totals locks = result.locks();
    LockCounters.Refusals refusals = result.end().refusals();
    row(
        "Locks",
        count(locks.acquisitions(), "acquisition")
            + ", "
            + number(locks.contended())
            + " contended, "
            + formatNs(locks.waitNs())
            + " waited, "
            + count(refusals.sleeps(), "sleep"));
    if (refusals.failedTries() > 0) {
      row("", count(refusals.failedTries(), "try-lock") + " found an arena locked");
    }
    if (locks.contended() == 0) {
      return;
    }
    LockCounters.Report busiest =
        Collections.max(result.arenaLocks(), Comparator.comparing(lock -> lock.totals().waitNs()));
    row(
        "",
        "arena "
            + result.arenaLocks().indexOf(busiest)
            + ": waits "
            + percentiles(busiest.waits())
            + "; holds "
            + percentiles(busiest.holds()));
    ThreadStats.Report waiter =
        Collections.max(
            result.threads(), Comparator.comparing(thread -> thread.locks().totals().waitNs()));
    ThreadStats.WaitedFor cause =
        Collections.max(
            List.of(waiter.waitedFor()), Comparator.comparing(ThreadStats.WaitedFor::waitNs));
    row(
        "",
        "thread "
            + waiter.thread()
            + " waited longest, "
            + formatNs(cause.waitNs())
            + " of it for thread "
            + cause.holder());
  }

  private void memory() {
    Snapshot end = result.end();
    row("Live", atPeakAndEnd(result.peakLiveBytes(), end.liveBytes()));
    String typical = formatBytes(result.memory().typicalRssBytes());
    row("RSS", atPeakAndEnd(end.usage().peakRssBytes(), end.rssBytes()) + ", typically " + typical);
    wholeProcess(end.usage().process());
    realProcess(result.recorded());
    splitRow("RSS by cause", "near peak", "end");
    for (MemorySplit.Part part : MemorySplit.Part.values()) {
      long peakBytes = result.peak().split().of(part);
      long endBytes = end.split().of(part);
      if (part != MemorySplit.Part.HUGE_PAGES || peakBytes + endBytes > 0) {
        splitRow("  " + part.label(), formatBytes(peakBytes), formatBytes(endBytes));
      }
    }
    row(
        "Kernel",
        count(Arrays.stream(end.usage().systemCalls()).sum(), "system call")
            + ", "
            + count(end.usage().pageFaults(), "page fault"));
    long failed = result.threads().stream().mapToLong(ThreadStats.Report::failedCalls).sum();
    if (failed > 0) {
      row("Failed", count(failed, "call") + " returned NULL");
    }
    if (result.sharedLineBlocks() > 0) {
      row(
          "Cache lines",
          count(result.sharedLineBlocks(), "live block") + " on a line with another thread's");
    }
  }

  private void wholeProcess(Footprint.Totals process) {
    if (process.outsideBytes() > 0) {
      row("Not malloc's", atPeakAndEnd(process.outsideAtPeakBytes(), process.outsideBytes()));
      row("Process RSS", atPeakAndEnd(process.peakRssBytes(), process.rssBytes()));
    }
  }

  private void realProcess(RecordedMemory real) {
    if (real.samples().isEmpty()) {
      return;
    }
    long lastBytes = real.samples().get(real.samples().size() - 1).rssBytes();
    row(
        "Real RSS",
        real.peakProcessBytes() > 0
            ? atPeakAndEnd(real.peakProcessBytes(), lastBytes) + ", as recorded"
            : atPeakAndEnd(real.peakAnonymousBytes(), lastBytes)
                + ", as recorded (stacks and data included)");
  }

  private static String atPeakAndEnd(long peakBytes, long endBytes) {
    return formatBytes(peakBytes) + " at the peak, " + formatBytes(endBytes) + " at the end";
  }

  private void neverFreed() {
    List<HeldBlocks.Group> groups = result.neverFreed();
    if (groups.isEmpty()) {
      return;
    }
    row(
        "Never freed",
        count(groups.stream().mapToLong(HeldBlocks.Group::blocks).sum(), "block")
            + (groups.size() > NEVER_FREED_ROWS ? "; the largest groups:" : ":"));
    for (HeldBlocks.Group group : groups.subList(0, Math.min(groups.size(), NEVER_FREED_ROWS))) {
      String sizes =
          number(group.minBytes())
              + (group.minBytes() == group.maxBytes() ? "" : " to " + number(group.maxBytes()));
      row(
          "",
          "thread "
              + group.thread()
              + ": "
              + formatBytes(group.bytes())
              + " in "
              + count(group.blocks(), "block")
              + " of "
              + sizes
              + " B");
    }
  }

  private void row(String label, String value) {
    text.append("  ")
        .append(label)
        .append(" ".repeat(14 - label.length()))
        .append(value)
        .append('\n');
  }

  private void splitRow(String label, String peak, String end) {
    text.append(String.format(Locale.ROOT, "  %-30s%11s%11s\n", label, peak, end));
  }

  static String errorOf(MeasuredError error) {
    return error.isKnown()
        ? ", +/-"
            + error.timePercent()
            + "% (the profile's median error; its worst was "
            + error.worstTimePercent()
            + "%)"
        : " (error not measured; see 'arenasim calibrate')";
  }

  private static String percentiles(LockCounters.Percentiles times) {
    return "p50 " + formatNs(times.p50Ns()) + ", p99 " + formatNs(times.p99Ns());
  }

  private static String count(long amount, String noun) {
    return number(amount) + " " + noun + (amount == 1 ? "" : "s");
  }

  private static String number(long amount) {
    return String.format(Locale.ROOT, "%,d", amount);
  }
}
