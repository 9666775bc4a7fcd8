package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.FailureException;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.experiments.spec.Experiment;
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
    return execute(system, experiment, folder, watcher, Venue.HERE);
  }

  public static RunResult execute(
      ActorSystem<?> system,
      Experiment experiment,
      @Nullable Path folder,
      RunWatcher watcher,
      Venue venue) {
    if (folder == null) {
      return direct(system, experiment, venue, watcher, null);
    }
    try (ResultFolder files = new ResultFolder(folder)) {
      RunResult result;
      try (MetricsLog log = new MetricsLog(files.pending(ResultFolder.METRICS))) {
        result = direct(system, experiment, venue, watcher, log);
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
      Venue venue,
      RunWatcher watcher,
      @Nullable MetricsLog log) {
    try (Director director = new Director(system, experiment, venue, watcher, log)) {
      return director.run();
    }
  }
}
