package io.arenasim.experiments.sweep;

import io.arenasim.experiments.failure.Failures;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.io.FailureException;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Runs jobs on threads of this process, one lane each. */
final class LocalRunner implements Runner {
  private static final long STOP_SECONDS = 10;

  private final int lanes;
  private final LocalSystem local = LocalSystem.start();
  private final ExecutorService threads;

  LocalRunner(int lanes) {
    this.lanes = lanes;
    this.threads = Executors.newFixedThreadPool(lanes, Job::laneThread);
  }

  @Override
  public void run(List<Job> jobs, Consumer<JobOutcome> outcomes) {
    CompletionService<JobOutcome> ended = new ExecutorCompletionService<>(threads);
    List<Future<JobOutcome>> submitted =
        IntStream.range(0, jobs.size())
            .mapToObj(
                index ->
                    ended.submit(
                        () -> jobs.get(index).execute(local.system(), index, progress -> {})))
            .toList();
    try {
      for (int left = jobs.size(); left > 0; left--) {
        outcomes.accept(ended.take().get());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("interrupted", e);
    } catch (ExecutionException e) {
      throw Failures.explain(e);
    } finally {
      submitted.forEach(run -> run.cancel(true));
    }
  }

  @Override
  public int lanes() {
    return lanes;
  }

  @Override
  public void close() {
    threads.shutdownNow();
    try {
      threads.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      local.close();
    }
  }
}
