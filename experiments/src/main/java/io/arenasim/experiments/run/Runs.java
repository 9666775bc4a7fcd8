package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Runs experiments on the calling thread, which is then their lane. Interrupting it stops the run.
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
    try (RunCoordinator coordinator =
        new RunCoordinator(system, experiment, placement, watcher, log)) {
      return coordinator.run();
    }
  }
}
