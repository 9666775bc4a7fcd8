package io.arenasim.experiments.failure;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.io.Quantities;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;

/** Says how large Java's heap was, what filled it, and how to give it more. */
final class HeapExhaustion {
  private record Filler(String packageName, String what) {}

  private static final String BLOCKS = "the record of every live block and free chunk";

  /** The allocation that fails is nearly always the doubling of the largest table. */
  private static final List<Filler> FILLERS =
      List.of(
          new Filler("kernel", "the record of the simulated mappings and their pages"),
          new Filler("arenas", BLOCKS),
          new Filler("traces", "the record of every block that the trace keeps live"),
          new Filler("workloads.playback", "the trace's live blocks and the calls read ahead"),
          new Filler("workloads", "the record of every block that the workload keeps live"),
          new Filler("threads", "the simulated threads and their blocks"),
          new Filler("experiments.run", "the simulated threads and their blocks"),
          new Filler("experiments.replay", BLOCKS),
          new Filler("experiments.sweep", "the sweep's list of runs and their results"),
          new Filler("report", "the results that were read for the report"));

  private HeapExhaustion() {}

  static String describe(OutOfMemoryError error, Progress progress) {
    String kind = String.valueOf(error.getMessage());
    if (!kind.contains("heap space") && !kind.contains("GC overhead")) {
      // Threads and class metadata have limits of their own, which -Xmx does not raise.
      return "out of memory: " + kind;
    }
    long limitBytes = limitBytes();
    return String.format(
        Locale.ROOT,
        "out of memory: Java's heap is limited to %s and was filled by %s%s;"
            + " give it more, as with JAVA_OPTS=-Xmx%dm",
        Quantities.formatBytes(limitBytes),
        fillerOf(error),
        progress.calls() == 0 ? "" : stateOf(progress),
        4 * (limitBytes >> 20));
  }

  private static String stateOf(Progress progress) {
    return String.format(
        Locale.ROOT,
        " (after %,d calls, with blocks of %s in all)",
        progress.calls(),
        Quantities.formatBytes(progress.liveBytes()));
  }

  /** The value of -Xmx, of which {@link Runtime#maxMemory} leaves out a survivor space. */
  private static long limitBytes() {
    HotSpotDiagnosticMXBean options =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return options == null
        ? Runtime.getRuntime().maxMemory()
        : Long.parseLong(options.getVMOption("MaxHeapSize").getValue());
  }

  private static String fillerOf(OutOfMemoryError error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      for (Filler filler : FILLERS) {
        if (frame.getClassName().startsWith("io.arenasim." + filler.packageName() + ".")) {
          return filler.what();
        }
      }
    }
    return BLOCKS;
  }
}
