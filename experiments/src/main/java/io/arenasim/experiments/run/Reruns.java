package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.experiments.partition.Rerun;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.workloads.Workload;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts a run again for as long as it ends in a {@link Rerun}, and lets nobody notice. */
record Reruns(
    ActorSystem<?> system,
    Experiment experiment,
    Workload workload,
    ActorPlacement placement,
    RunWatcher watcher) {
  <T> T make(@Nullable MetricsLog log, Function<RunCoordinator, T> run) {
    RunWatcher onward = new Onward(watcher);
    Rerun.Caution caution = Rerun.Caution.NONE;
    while (true) {
      try (RunCoordinator coordinator =
          new RunCoordinator(system, experiment, workload, placement, caution, onward, log)) {
        return run.apply(coordinator);
      } catch (Rerun rerun) {
        caution = rerun.after(caution);
        placement.lanes().tell(listener -> listener.onRerun(String.valueOf(rerun.getMessage())));
        if (log != null) {
          log.rewind();
        }
      }
    }
  }

  /** Passes on no progress that goes backwards. A run with a journal never starts again. */
  private static final class Onward implements RunWatcher {
    private final RunWatcher watcher;
    private long calls;
    private long snapshotNs;

    Onward(RunWatcher watcher) {
      this.watcher = watcher;
    }

    @Override
    public void onProgress(Progress progress) {
      if (progress.calls() >= calls) {
        calls = progress.calls();
        watcher.onProgress(progress);
      }
    }

    @Override
    public void onSnapshot(Snapshot now) {
      if (now.atNs() >= snapshotNs) {
        snapshotNs = now.atNs();
        watcher.onSnapshot(now);
      }
    }

    @Override
    public List<Journal> journals() {
      return watcher.journals();
    }
  }
}
