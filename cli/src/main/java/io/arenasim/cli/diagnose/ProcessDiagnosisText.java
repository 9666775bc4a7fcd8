package io.arenasim.cli.diagnose;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.host.diagnose.Evidence;
import io.arenasim.host.diagnose.MallocTotals;
import io.arenasim.host.diagnose.ResidentMemory;
import io.arenasim.host.diagnose.RunningProcess;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;

/** What {@code diagnose} prints: the answer first, then the figures, and then what to do. */
public final class ProcessDiagnosisText {
  private static final int WIDTH = 98;
  private static final int MOST_ROWS = 6;
  private static final String ROW = "%-30s%12s%12s%13s";

  private final PrintWriter out;

  private ProcessDiagnosisText(PrintWriter out) {
    this.out = out;
  }

  public static void print(Evidence evidence, PrintWriter out) {
    ProcessDiagnosis diagnosis = ProcessDiagnosis.of(evidence);
    ProcessDiagnosisText text = new ProcessDiagnosisText(out);
    out.println(WordUtils.wrap(diagnosis.answer(), WIDTH));
    out.println();
    text.printFacts(diagnosis, evidence.process());
    if (evidence.memory() != null) {
      text.printResident(evidence.memory());
      text.printHeaps(evidence.memory().threadHeaps());
    }
    if (evidence.malloc() != null) {
      text.printArenas(evidence.malloc());
    }
    out.printf("%nThis input cannot tell:%n");
    diagnosis
        .cannotTell()
        .forEach(
            unknown -> out.println("  - " + WordUtils.wrap(unknown, WIDTH - 4, "\n    ", false)));
    diagnosis.next().forEach(step -> out.printf("%n%s:%n  %s%n", step.purpose(), step.command()));
  }

  private void printFacts(ProcessDiagnosis diagnosis, @Nullable RunningProcess process) {
    fact(
        "read",
        String.join(" and ", diagnosis.inputs())
            + (process == null ? "" : ", of process " + process.pid()));
    fact("glibc", Objects.requireNonNullElse(diagnosis.glibc(), "unknown"));
    fact("thread heaps", Integer.toString(diagnosis.heaps()));
    if (process == null) {
      Integer stacks = diagnosis.stacks();
      fact("threads", stacks == null ? "unknown" : "about " + stacks + ", judging by their stacks");
      return;
    }
    fact("threads", Integer.toString(process.threads()));
    if (diagnosis.arenaLimit() != null) {
      fact(
          "arena limit",
          process.arenaLimit().arenas() + " (" + process.arenaLimit().reason() + ")");
      fact(
          "settings",
          process.settings().isEmpty() ? "the defaults" : String.join(" ", process.settings()));
    }
    fact("peak RSS", formatBytes(process.peakRssBytes()));
  }

  private void printResident(ResidentMemory memory) {
    ResidentMemory.Parts rss = memory.rss();
    heading("RSS", formatBytes(rss.total()), "", "");
    part("main heap", rss.mainHeapBytes(), rss);
    part("thread heaps", rss.threadHeapsBytes(), rss);
    part("stacks", rss.stacksBytes(), rss);
    part("other anonymous memory", rss.otherAnonymousBytes(), rss);
    part("code, files, shared memory", rss.filesBytes(), rss);
    Long hugeBytes = memory.hugePageBytes();
    Long inHeaps = memory.hugePageBytesInHeaps();
    if (hugeBytes != null && inHeaps != null) {
      out.println(
          hugeBytes == 0
              ? "  None of it is in huge pages."
              : "  "
                  + formatBytes(hugeBytes)
                  + " of it is in huge pages, "
                  + formatBytes(inHeaps)
                  + " of that in heaps.");
    }
    Long swapBytes = memory.swapBytes();
    if (swapBytes != null && swapBytes > 0) {
      out.println("  Another " + formatBytes(swapBytes) + " is swapped out.");
    }
  }

  private void printHeaps(List<ResidentMemory.HeapRegion> heaps) {
    if (!heaps.isEmpty()) {
      heading("Thread heaps", "resident", "writable", "");
    }
    for (ResidentMemory.HeapRegion heap : heaps.subList(0, Math.min(MOST_ROWS, heaps.size()))) {
      String count = heap.heaps() > 1 ? " (" + heap.heaps() + " heaps)" : "";
      row(
          heap.address() + count,
          formatBytes(heap.rssBytes()),
          formatBytes(heap.writableBytes()),
          "");
    }
    printRest(heaps.stream().skip(MOST_ROWS).mapToInt(ResidentMemory.HeapRegion::heaps).sum());
  }

  private void printArenas(MallocTotals malloc) {
    heading("Arenas", "from kernel", "free", "free in top");
    row(
        "all " + malloc.arenas().size(),
        formatBytes(malloc.systemBytes()),
        formatBytes(malloc.freeBytes()),
        "");
    malloc.arenas().stream()
        .sorted(Comparator.comparingLong(arena -> -arena.systemBytes()))
        .limit(MOST_ROWS)
        .forEach(
            arena ->
                row(
                    arena.number() == 0 ? "main arena" : "arena " + arena.number(),
                    formatBytes(arena.systemBytes()),
                    formatBytes(arena.freeBytes()),
                    arena.topBytes() == null ? "?" : formatBytes(arena.topBytes())));
    printRest(malloc.arenas().size() - MOST_ROWS);
    if (malloc.mappedBytes() != null) {
      row("mapped blocks", formatBytes(malloc.mappedBytes()), "", "");
    }
  }

  private void printRest(int count) {
    if (count > 0) {
      out.println("  and " + count + " more, which --json lists");
    }
  }

  private void fact(String name, String value) {
    out.printf("%-14s%s%n", name, value);
  }

  private void part(String name, long bytes, ResidentMemory.Parts rss) {
    row(name, formatBytes(bytes), MallocVerdict.percent(bytes, rss.total()) + "%", "");
  }

  private void heading(String title, String first, String second, String third) {
    out.println();
    out.println(String.format(ROW, title, first, second, third).stripTrailing());
  }

  private void row(String name, String first, String second, String third) {
    out.println(String.format(ROW, "  " + name, first, second, third).stripTrailing());
  }
}
