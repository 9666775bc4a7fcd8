package io.arenasim.experiments.causes;

import io.arenasim.experiments.results.ProcessState;
import java.util.List;
import java.util.Locale;

/**
 * The one account of a run's memory, which the summary, the terminal and the report all give.
 *
 * @param state the process at the moment described
 * @param reasons every cause that applies then, the main one first
 */
public record Diagnosis(
    When moment,
    ProcessState state,
    List<Reason> reasons,
    boolean rssStillRises,
    boolean liveStillGrows) {

  /** Which moment matters. */
  public enum When {
    PEAK,
    /** A state that lasts for much of the run. */
    LASTING,
    END;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * @param bytes how much of RSS it explains; two causes may explain the same bytes
   * @param text a clause that can follow "because"
   */
  public record Reason(Cause cause, long bytes, String text) {}

  public Cause cause() {
    return reasons.isEmpty() ? Cause.LIVE : reasons.get(0).cause();
  }
}
