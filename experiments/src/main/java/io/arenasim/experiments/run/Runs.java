package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.ActorGroup;
import io.arenasim.experiments.failure.HeapReserve;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.MetricsOutput;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.traces.decoded.DecodedTrace;
import io.arenasim.workloads.Workload;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs experiments from the calling thread, and on no other while they are joined. Interrupting it
 * stops the run.
 */
public final class Runs {
  private Runs() {}

  /**
   * Runs on this node, and writes {@link ResultFolder#FILES} into {@code folder} if there is one.
   */
  public static RunResult execute(
      ActorSystem<?> system, Experiment experiment, @Nullable Path folder, RunWatcher watcher) {
    return execute(system, experiment, folder, watcher, ActorPlacement.HERE);
  }

  public static RunResult execute(
      ActorSystem<?> system,
      Experiment experiment,
      @Nullable Path folder,
      RunWatcher watcher,
      ActorPlacement placement) {
    Workload workload = ActorFactory.workloadOf(experiment);
    return run(new Reruns(system, experiment, workload, placement, watcher), folder, null);
  }

  /** The same, with each line of the metrics also going to {@code stream} as it is made. */
  public static RunResult execute(
      ActorSystem<?> system,
      Experiment experiment,
      Path folder,
      RunWatcher watcher,
      ActorPlacement placement,
      @Nullable MetricsOutput stream) {
    Workload workload = ActorFactory.workloadOf(experiment);
    return run(new Reruns(system, experiment, workload, placement, watcher), folder, stream);
  }

  /** Runs on one lane, and keeps a trace decoded for the runs that follow. */
  public static RunResult executeOneOfMany(
      ActorSystem<?> system, Experiment experiment, @Nullable Path folder, RunWatcher watcher) {
    Workload workload = ActorFactory.workloadOf(experiment, DecodedTrace::open);
    return run(
        new Reruns(system, experiment, workload, ActorPlacement.HERE, watcher), folder, null);
  }

  private static RunResult run(Reruns run, @Nullable Path folder, @Nullable MetricsOutput stream) {
    if (folder == null) {
      return run.make(null, Runs::withHeapReserve);
    }
    try (ResultFolder files = new ResultFolder(folder)) {
      RunResult result;
      try (MetricsOutput file = MetricsOutput.toFile(files.pending(ResultFolder.METRICS))) {
        MetricsLog log =
            new MetricsLog(
                stream == null ? List.of(file) : List.of(file, stream), run.placement()::nodeOf);
        result = run.make(log, Runs::withHeapReserve);
      }
      files.commit(run.experiment(), result);
      return result;
    } catch (AccessDeniedException e) {
      throw BadInputException.of(folder, e);
    } catch (IOException e) {
      throw new FailureException(
          "cannot write the results to " + folder + ": " + e.getMessage(), e);
    }
  }

  /** The run's actors hold their memory until they are stopped, which itself needs a little. */
  private static RunResult withHeapReserve(RunCoordinator coordinator) {
    HeapReserve.take();
    try {
      return coordinator.run();
    } catch (OutOfMemoryError e) {
      HeapReserve.release();
      throw e;
    }
  }

  /**
   * The actors of a run, as they are when it is about to go on to one of its pauses. The caller
   * closes them.
   */
  public static ActorGroup actorsBefore(
      ActorSystem<?> system, Experiment experiment, long pauseNs) {
    Workload workload = ActorFactory.workloadOf(experiment);
    return new Reruns(system, experiment, workload, ActorPlacement.HERE, RunWatcher.NONE)
        .make(null, coordinator -> coordinator.actorsBefore(pauseNs));
  }
}
