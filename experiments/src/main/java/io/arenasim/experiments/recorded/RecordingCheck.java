package io.arenasim.experiments.recorded;

import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.traces.RecordedProcess;
import java.util.Optional;

/** Holds the simulation, under a recording's own settings, against the RSS that was recorded. */
public final class RecordingCheck {
  /** A misfit is off by more than this, and by more than a tenth. */
  private static final long TOLERANCE_BYTES = 4 << 20;

  private static final int TOLERANCE_DIVISOR = 10;

  private RecordingCheck() {}

  /** Makes a run of its own if the experiment plays a recording. */
  public static Optional<Misfit> of(Experiment experiment) {
    return experiment.origin().process().equals(RecordedProcess.UNKNOWN)
        ? Optional.empty()
        : simulate(experiment.asRecorded());
  }

  /** For an experiment that has been run. It takes another run only under other settings. */
  public static Optional<Misfit> of(Experiment experiment, Summary summary) {
    if (summary.recordedPeakRssBytes() == 0) {
      return Optional.empty();
    }
    Experiment asRecorded = experiment.asRecorded();
    return experiment.holdsMemoryAs(asRecorded)
        ? compare(asRecorded, summary)
        : simulate(asRecorded);
  }

  private static Optional<Misfit> simulate(Experiment asRecorded) {
    try (LocalSystem local = LocalSystem.start()) {
      return compare(
          asRecorded, Runs.execute(local.system(), asRecorded, null, RunWatcher.NONE).summary());
    }
  }

  /** A recording that did not measure what is not malloc's gives only its anonymous RSS. */
  private static Optional<Misfit> compare(Experiment experiment, Summary run) {
    if (run.recordedPeakProcessRssBytes() == 0) {
      return compare(experiment, run, "peak", run.peakRssBytes(), run.recordedPeakRssBytes());
    }
    return compare(
            experiment, run, "peak", run.peakProcessRssBytes(), run.recordedPeakProcessRssBytes())
        .or(
            () ->
                compare(
                    experiment,
                    run,
                    "end",
                    run.finalProcessRssBytes(),
                    run.recordedFinalProcessRssBytes()));
  }

  private static Optional<Misfit> compare(
      Experiment experiment, Summary run, String moment, long simulatedBytes, long recordedBytes) {
    long toleranceBytes = Math.max(TOLERANCE_BYTES, recordedBytes / TOLERANCE_DIVISOR);
    if (recordedBytes == 0 || Math.abs(simulatedBytes - recordedBytes) <= toleranceBytes) {
      return Optional.empty();
    }
    String cause = MisfitCauses.likeliest(experiment, run, simulatedBytes > recordedBytes);
    return Optional.of(new Misfit(Misfit.FORMAT, moment, simulatedBytes, recordedBytes, cause));
  }
}
