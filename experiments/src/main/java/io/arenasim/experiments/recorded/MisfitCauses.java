package io.arenasim.experiments.recorded;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.traces.TraceOrigin;

/** Why a simulation may miss a recording's RSS, from what is known of both. */
final class MisfitCauses {
  private MisfitCauses() {}

  static String likeliest(Experiment experiment, Summary run, boolean isTooHigh) {
    TraceOrigin origin = experiment.origin();
    Setup setup = experiment.setup();
    if (!run.outcome().equals("completed") || run.failedCalls() > 0) {
      return "the simulated machine refused memory that the real one gave; raise memory-bytes in"
          + " the machine profile";
    }
    if (origin.process().isForked() && run.forkedAtNs() == 0) {
      return "the process was forked, and the heap that it inherited is not in the recording";
    }
    if (run.recordedPeakProcessRssBytes() == 0) {
      return (isTooHigh
              ? "the program writes little of what it allocates"
              : "the program holds memory that is not malloc's")
          + ", which this recording did not measure; record it again";
    }
    if (origin.host().hugePages().equals("always")
        || setup.tunables().get(Tunable.HUGETLB, 0) != 0) {
      return "huge pages, which the kernel grants only as it has them to spare";
    }
    if (origin.host().pageBytes() != 0
        && origin.host().pageBytes() != setup.platform().pageBytes()) {
      return "the recorded machine's page size is not modelled";
    }
    if (!origin.glibc().isEmpty() && !origin.glibc().equals(setup.glibc().toString())) {
      return "glibc " + origin.glibc() + " is simulated as " + setup.glibc();
    }
    return inTheProgram(run, isTooHigh);
  }

  private static String inTheProgram(Summary run, boolean isTooHigh) {
    String threads = run.arenaSwitches() > 0 ? ", or its threads shared arenas in another way" : "";
    return (isTooHigh
            ? "pages left the process without a call on malloc (madvise or swapping), or it leaves"
                + " blocks unwritten that are too small to be watched"
            : "memory came and went between two of the recorder's looks, or blocks were allocated"
                + " past it")
        + threads;
  }
}
