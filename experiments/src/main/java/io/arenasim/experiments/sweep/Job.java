package io.arenasim.experiments.sweep;

import akka.actor.typed.ActorSystem;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One run for a {@link Runner}.
 *
 * @param folder where the run's files go, or null when only its summary is wanted
 */
public record Job(Experiment experiment, @Nullable Path folder) {
  /** Waiting simulated threads nest on a lane's stack. Only the part in use takes memory. */
  private static final long LANE_STACK_BYTES = 256L << 20;

  /** A thread that is fit to simulate on. */
  public static Thread laneThread(Runnable work) {
    return new Thread(null, work, "lane", LANE_STACK_BYTES);
  }

  /** Simulates on the calling thread. Whatever goes wrong becomes the outcome. */
  public JobOutcome execute(ActorSystem<?> system, int index) {
    long startNs = System.nanoTime();
    try {
      RunResult result = Runs.execute(system, experiment, folder, RunWatcher.NONE);
      long wallNs = System.nanoTime() - startNs;
      return new JobOutcome(
          index, JobOutcome.HERE, wallNs, result.summary(), result.warnings(), null);
    } catch (BadInputException | FailureException e) {
      return JobOutcome.failed(index, JobOutcome.HERE, e);
    } catch (OutOfMemoryError e) {
      String advice = "out of memory; use fewer --lanes, or give Java more with JAVA_OPTS=-Xmx8g";
      return JobOutcome.failed(index, JobOutcome.HERE, new FailureException(advice, e));
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      return JobOutcome.failed(index, JobOutcome.HERE, new FailureException(e.toString(), e));
    }
  }
}
