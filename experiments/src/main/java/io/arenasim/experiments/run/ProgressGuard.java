package io.arenasim.experiments.run;

import io.arenasim.io.FailureException;
import io.arenasim.io.Quantities;

/** Ends a run whose threads are resumed again and again while the program gets nowhere. */
final class ProgressGuard {
  /** Some seconds of simulating. As time slices of honest work it would be most of a day. */
  static final long MAX_FRUITLESS_RESUMES = 20_000_000;

  private final long maxResumes;
  private long instantNs;
  private long resumesAtInstant;
  private long resumesSinceCall;
  private long calls;

  ProgressGuard(long maxResumes) {
    this.maxResumes = maxResumes;
  }

  void onResume(long nowNs) {
    resumesSinceCall++;
    if (nowNs != instantNs) {
      instantNs = nowNs;
      resumesAtInstant = 0;
    } else if (++resumesAtInstant > maxResumes) {
      throw stalled("virtual time stands still");
    }
  }

  /** {@code programCalls} leaves out the calls of the {@link Trimmer}, which are no progress. */
  void onSample(long programCalls) {
    if (programCalls > calls) {
      calls = programCalls;
      resumesSinceCall = 0;
    } else if (resumesSinceCall > maxResumes) {
      throw stalled("its threads keep running, and none of them finishes a call");
    }
  }

  private FailureException stalled(String how) {
    return new FailureException(
        "the simulation makes no progress at " + Quantities.formatNs(instantNs) + ": " + how);
  }
}
