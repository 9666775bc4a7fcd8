package io.arenasim.experiments.sweep;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import io.arenasim.experiments.failure.Failures;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.spec.Experiment;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run for a {@link Runner}.
 *
 * @param folder where the run's files go, or null when only its summary is wanted
 * @param name what logs and {@code status} call it
 */
public record Job(Experiment experiment, @Nullable Path folder, String name) {
  public Job(Experiment experiment, @Nullable Path folder) {
    this(experiment, folder, experiment.name());
  }

  /** A thread to simulate on. */
  public static Thread laneThread(Runnable work) {
    return new Thread(work, "lane");
  }

  /** Simulates on the calling thread. Whatever goes wrong becomes the outcome. */
  public JobOutcome execute(ActorSystem<?> system, int index, Consumer<Progress> onProgress) {
    long startNs = System.nanoTime();
    AtomicReference<Progress> latest = new AtomicReference<>(Progress.NONE);
    RunWatcher watcher =
        new RunWatcher() {
          @Override
          public void onProgress(Progress progress) {
            latest.set(progress);
            onProgress.accept(progress);
          }
        };
    try {
      RunResult result = Runs.executeOneOfMany(system, experiment, folder, watcher);
      long wallNs = System.nanoTime() - startNs;
      return new JobOutcome(
          index, JobOutcome.HERE, wallNs, result.summary(), result.warnings(), null);
    } catch (Throwable thrown) {
      return JobOutcome.failed(
          index, JobOutcome.HERE, Failures.explain(thrown, requireNonNull(latest.get())));
    }
  }
}
