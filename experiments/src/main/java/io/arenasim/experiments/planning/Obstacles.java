package io.arenasim.experiments.planning;

import io.arenasim.experiments.spec.Experiment;
import io.arenasim.kernel.Limits;
import org.jspecify.annotations.Nullable;

/** What keeps a run on one lane or one node, as clauses for the user to read. */
public final class Obstacles {
  static final String ONE_THREAD = "it has a single thread";
  static final String DEALINGS = "its threads hand over blocks, wait for each other, trim or exit";
  static final String MEETINGS =
      "its threads need the kernel or look for another arena too often, or its snapshots are too close";

  private Obstacles() {}

  /** A kill stops every thread at one instant, so none may be ahead of it. */
  public static boolean mayBeKilled(Experiment experiment) {
    return experiment.setup().limits().memoryBytes() != Limits.NONE
        || experiment.setup().diagnosesMisuse();
  }

  /** What is known before the run to keep it on one lane throughout; null if nothing is. */
  public static @Nullable String toParting(Experiment experiment, boolean keepsJournal) {
    if (keepsJournal) {
      return "its calls are written out in order";
    }
    if (mayBeKilled(experiment)) {
      return "the process may be killed at any call";
    }
    return experiment.trace().isPresent() ? "a trace is played in its recorded order" : null;
  }

  /** The same for one node. */
  public static @Nullable String toMoving(Experiment experiment, boolean keepsJournal) {
    String obstacle = toParting(experiment, keepsJournal);
    return obstacle == null && experiment.trimEveryNs() != 0
        ? "each trim visits every arena"
        : obstacle;
  }
}
