package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.ActorGroup;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.workloads.Workload;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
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
    if (folder == null) {
      return direct(system, experiment, placement, watcher, null);
    }
    try (ResultFolder files = new ResultFolder(folder)) {
      RunResult result;
      try (MetricsLog log = new MetricsLog(files.pending(ResultFolder.METRICS))) {
        result = direct(system, experiment, placement, watcher, log);
      }
      files.commit(experiment, result);
      return result;
    } catch (AccessDeniedException e) {
      throw BadInputException.of(folder, e);
    } catch (IOException e) {
      throw new FailureException(
          "cannot write the results to " + folder + ": " + e.getMessage(), e);
    }
  }

  private static RunResult direct(
      ActorSystem<?> system,
      Experiment experiment,
      ActorPlacement placement,
      RunWatcher watcher,
      @Nullable MetricsLog log) {
    Workload workload = ActorFactory.workloadOf(experiment);
    return new Reruns(system, experiment, workload, placement, watcher, log)
        .make(RunCoordinator::run);
  }

  /**
   * The actors of a run, as they are when it is about to go on to one of its pauses. The caller
   * closes them.
   */
  public static ActorGroup actorsBefore(
      ActorSystem<?> system, Experiment experiment, long pauseNs) {
    Workload workload = ActorFactory.workloadOf(experiment);
    return new Reruns(system, experiment, workload, ActorPlacement.HERE, RunWatcher.NONE, null)
        .make(coordinator -> coordinator.actorsBefore(pauseNs));
  }
}
