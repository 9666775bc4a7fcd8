package io.arenasim.benchmarks.parallel;

import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.span.Spreading;
import io.arenasim.workloads.generator.Presets;
import java.util.List;
import java.util.Locale;

/** Prints what one run gains from a second lane or node, as ratios in steady state. */
final class Parallel {
  private static final String LARGE = " size=2048..4095";
  private static final List<String> PARTING =
      List.of(
          "churn threads=2",
          "churn threads=2" + LARGE,
          "churn threads=12 cores=12 arena_max=3" + LARGE,
          "churn threads=8 cores=8 arena-policy=on-contention" + LARGE);

  /** Every call maps or unmaps, and the two threads' calls alternate. */
  private static final String ALWAYS_MEETING =
      "churn threads=2 slots=1 size=256K mmap_threshold=128K pause=400us";

  private final Testbed testbed;

  private Parallel(Testbed testbed) {
    this.testbed = testbed;
  }

  public static void main(String[] args) {
    try (Testbed testbed = new Testbed()) {
      Parallel parallel = new Parallel(testbed);
      for (String part :
          args.length == 0 ? List.of("lanes", "nodes", "presets", "meetings") : List.of(args)) {
        switch (part) {
          case "lanes" -> PARTING.forEach(parallel::lanes);
          case "nodes" -> PARTING.forEach(parallel::nodes);
          case "presets" -> Presets.NAMES.forEach(parallel::preset);
          case "meetings" -> parallel.meetings();
          default -> parallel.custom(part);
        }
      }
    }
  }

  private void lanes(String words) {
    double[] ns =
        Comparison.callNs(
            testbed.onLanes(words, Lanes.of(1)),
            testbed.onLanes(words, Lanes.of(2)),
            testbed.sideBySide(words));
    print(
        "%s%n  one lane %.0f ns a call; two lanes %.2f times as fast (target 1.25), which is %.2f"
            + " of the %.2f of two runs side by side (target 0.8)",
        words, ns[0], ns[0] / ns[1], ns[2] / ns[1], ns[0] / ns[2]);
  }

  private void nodes(String words) {
    double[] ns =
        Comparison.callNs(
            testbed.onLanes(words, Lanes.of(1)), testbed.onTwoNodes(words, Spreading.AUTO));
    print(
        "%s%n  one lane %.0f ns a call; two nodes %.2f times as fast (target 1.2)",
        words, ns[0], ns[0] / ns[1]);
  }

  /** A preset's name alone, or with settings after "lanes:" or "nodes:". */
  private void custom(String part) {
    if (part.startsWith("lanes:")) {
      lanes(part.substring("lanes:".length()));
    } else if (part.startsWith("nodes:")) {
      nodes(part.substring("nodes:".length()));
    } else {
      preset(part);
    }
  }

  private void preset(String name) {
    int cores = Runtime.getRuntime().availableProcessors();
    double[] ns =
        Comparison.callNs(
            testbed.onLanes(name, Lanes.of(1)),
            testbed.onLanes(name, Lanes.of(cores)),
            testbed.onTwoNodes(name, Spreading.AUTO));
    print(
        "%-16s one lane %7.0f ns a call; %d lanes %.2f (target 0.9), two nodes %.2f (target 0.5)",
        name, ns[0], cores, ns[0] / ns[1], ns[0] / ns[2]);
  }

  private void meetings() {
    Lanes alwaysParted = new Lanes(2, 0, Lanes.of(2).stretchNs(), 0, List.of());
    double[] ns =
        Comparison.callNs(
            testbed.onLanes(ALWAYS_MEETING, Lanes.of(1)),
            testbed.onLanes(ALWAYS_MEETING, alwaysParted),
            testbed.onTwoNodes(ALWAYS_MEETING, Spreading.SPREAD));
    print(
        "a call that needs the kernel: %.1f us joined, %.1f us on two lanes, %.0f us on two nodes",
        ns[0] / 1e3, ns[1] / 1e3, ns[2] / 1e3);
    print("finding the peak of live bytes among 64 threads: %.1f ns a call", PeakCost.callNs(64));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
