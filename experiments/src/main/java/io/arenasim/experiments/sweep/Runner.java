package io.arenasim.experiments.sweep;

import java.util.List;
import java.util.function.Consumer;

/** Runs experiments side by side, on this machine's cores or on a cluster. */
public interface Runner extends AutoCloseable {
  /** A runner with {@code lanes} threads in this process. It opens no port. */
  static Runner local(int lanes) {
    return new LocalRunner(lanes);
  }

  /**
   * Runs a batch, and returns once every job has had exactly one outcome. A job that fails does not
   * stop the others. May be called again for further batches, from one thread at a time.
   *
   * @param outcomes called on the calling thread, as each job ends; throwing ends the batch
   * @throws io.arenasim.engine.FailureException when the batch cannot go on, as with no node left
   */
  void run(List<Job> jobs, Consumer<JobOutcome> outcomes);

  /** How many runs can be under way at once, at present. */
  int lanes();

  @Override
  void close();
}
